/** What every procedure has to hand, and how it refuses and waits. */
@NullMarked
package org.callsign.call.context;

import org.jspecify.annotations.NullMarked;
