/** Sockets, the threads that serve them, and the range of ports. */
@NullMarked
package org.callsign.media.internal.net;

import org.jspecify.annotations.NullMarked;
