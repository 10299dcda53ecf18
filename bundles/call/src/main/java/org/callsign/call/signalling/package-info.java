/** The far end of a leg that leads to a client or a peer: the only place for the mechanics of SIP. */
@NullMarked
package org.callsign.call.signalling;

import org.jspecify.annotations.NullMarked;
