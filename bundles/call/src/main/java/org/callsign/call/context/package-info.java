/** The services that call procedures share, and how a procedure waits and refuses. */
@NullMarked
package org.callsign.call.context;

import org.jspecify.annotations.NullMarked;
