/** The state machines of floor control, as pure functions: no clock, socket or thread. */
@NullMarked
package org.callsign.media.internal.floor;

import org.jspecify.annotations.NullMarked;
