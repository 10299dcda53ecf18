/** The participating function, originating and terminating. */
@NullMarked
package org.callsign.call.participating;

import org.jspecify.annotations.NullMarked;
