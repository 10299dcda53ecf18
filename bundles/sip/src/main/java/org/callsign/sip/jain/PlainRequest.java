package org.callsign.sip.jain;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.function.Function;
import javax.sip.InvalidArgumentException;
import javax.sip.address.Hop;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipRequest;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * A JAIN-SIP request that carries its own next hop and channel. It skips JAIN-SIP's check for typed headers, most of
 * which it lacks.
 */
final class PlainRequest extends SIPRequest {
    transient @Nullable Hop hop;
    transient @Nullable FlowChannel channel;
    transient byte[] written = {};

    /** Makes the responses that the stack sends by itself, such as 100. */
    transient @Nullable Function<Integer, SIPResponse> responses;

    PlainRequest(RequestLine line) {
        setRequestLine(line);
    }

    /** Wraps the bytes of a request to send, with only the typed headers that its transaction reads. */
    static PlainRequest forSending(SipRequest request, Endpoint sentBy, String branch, byte[] bytes)
            throws ParseException, InvalidArgumentException {
        GenericURI target = new GenericURI(HeaderValue.ascii(request.uri()));
        PlainRequest message = new PlainRequest(new RequestLine(target, request.method()));
        message.written = bytes;
        Via via = via(sentBy, branch);
        via.setRPort();
        message.attachHeader(via, false);
        message.attachHeader(new MaxForwards(70), false);
        message.attachHeader(new CSeq(request.sequence(), request.method()), false);
        message.attachHeader(new CallID(request.callId()), false);
        if (request.is("INVITE")) {
            // The ACK for a refusal repeats these, and the stack writes it.
            for (Headers.Field field :
                    request.headers().only("Route", "From", "To").fields()) {
                message.attachHeader(JainMessageParser.typed(field), false);
            }
        } else {
            message.attachHeader(new From(), false);
            message.attachHeader(new To(), false);
        }
        return message;
    }

    static Via via(Endpoint sentBy, String branch) throws ParseException, InvalidArgumentException {
        Via via = new Via();
        via.setTransport(sentBy.transport().name());
        via.setHost(sentBy.host());
        via.setPort(sentBy.port());
        via.setBranch(branch);
        return via;
    }

    /**
     * Returns null. A finished transaction would keep these bytes, only to parse them twice more as it ends, and it
     * works without them.
     */
    @Override
    public byte @Nullable [] encodeAsBytes(String transport) {
        return null;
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
