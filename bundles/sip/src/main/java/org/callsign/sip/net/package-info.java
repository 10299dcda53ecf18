/** Sockets that never block their users, and the limits on what comes through them. Messages are bytes here. */
@NullMarked
package org.callsign.sip.net;

import org.jspecify.annotations.NullMarked;
