package org.callsign.sip.jain;

import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.function.Function;
import javax.sip.address.Hop;
import org.jspecify.annotations.Nullable;

/** A request that knows its way, and that the stack does not judge by typed headers which it lacks. */
final class PlainRequest extends SIPRequest {
    transient @Nullable Hop hop;
    transient @Nullable FlowChannel channel;

    /** Makes the responses that the stack sends by itself, such as 100. */
    transient @Nullable Function<Integer, SIPResponse> responses;

    PlainRequest(RequestLine line) {
        setRequestLine(line);
    }

    @Override
    public void checkHeaders() {
        // The user agent checks them, and can say which one is missing.
    }

    @Override
    public SIPResponse createResponse(int status, String reason) {
        return responses == null ? super.createResponse(status, reason) : responses.apply(status);
    }
}
