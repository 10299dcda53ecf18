package org.callsign.sip.net;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;

/**
 * The bytes of one received message.
 *
 * @param fromServer whether it is from the address of a core or a peer
 * @param exceededLimit the limit that it exceeds; if it is too large, the body is left out
 */
public record RawMessage(
        ByteBuffer bytes, SipFlow flow, boolean fromServer, Optional<SipCounters.Cause> exceededLimit) {}
