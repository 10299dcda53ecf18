package org.callsign.sip.jain;

import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.message.SIPRequest;
import javax.sip.address.Hop;
import org.jspecify.annotations.Nullable;

/** A request that knows its next hop, and that the stack does not judge by typed headers which it lacks. */
final class PlainRequest extends SIPRequest {
    transient @Nullable Hop hop;

    PlainRequest(RequestLine line) {
        setRequestLine(line);
    }

    @Override
    public void checkHeaders() {
        // The user agent checks them, and can say which one is missing.
    }
}
