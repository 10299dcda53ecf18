/** The media plane at work. A call's objects here belong to one worker, and only its tasks touch them. */
@NullMarked
package org.callsign.media.internal.plane;

import org.jspecify.annotations.NullMarked;
