package org.callsign.sip.jain;

import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.List;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipResponse;
import org.callsign.site.Endpoint;

/**
 * Writes the responses to one request, copying its Via and adding the received and rport parameters (RFC 3261 18.2.1,
 * RFC 3581).
 */
final class ResponseWriter {
    /** The top Via's branch; empty if it has none. */
    final String branch;

    private final String vias;

    ResponseWriter(Headers request, Endpoint source) {
        List<String> values = request.items("Via");
        StringBuilder lines = new StringBuilder("Via: ");
        String named = "";
        for (String piece : HeaderValue.split(values.get(0), ';')) {
            int equals = piece.indexOf('=');
            String name = equals < 0 ? piece : piece.substring(0, equals).stripTrailing();
            if (name.equalsIgnoreCase("branch")) {
                named = piece.substring(equals + 1).strip();
            }
            if (name.equalsIgnoreCase("rport")) {
                lines.append("rport=").append(source.port()).append(';');
            } else if (!name.equalsIgnoreCase("received")) {
                lines.append(piece).append(';');
            }
        }
        branch = named;
        lines.append("received=").append(source.host());
        values.subList(1, values.size()).forEach(value -> lines.append(',').append(value));
        vias = lines.append("\r\n").toString();
    }

    byte[] bytes(SipResponse response) {
        return JainMessageConverter.bytes(response, vias);
    }

    /** The response for a JAIN-SIP transaction, which reads only Via and CSeq and then sends the bytes. */
    SIPResponse message(SipResponse response, Via via, CSeq sequence) {
        SIPResponse message = new EncodedResponse(bytes(response));
        try {
            message.setStatusCode(response.status());
        } catch (ParseException e) {
            throw new IllegalArgumentException("not a status: " + response.status(), e);
        }
        message.setHeader(via);
        message.setHeader(sequence);
        return message;
    }

    private static final class EncodedResponse extends SIPResponse {
        private final byte[] bytes;

        EncodedResponse(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public byte[] encodeAsBytes(String transport) {
            return bytes;
        }
    }
}
