package org.callsign.call.signalling;

import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.callsign.api.Uri;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionAddress;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** Converts between a leg's content and SIP, and builds the headers of one hop (TS 24.379 6.3.2, 6.3.3). */
public final class LegSipMapping {
    static final String ALLOW = "INVITE, ACK, CANCEL, BYE, UPDATE, PRACK, INFO";

    private static final String[] END_TO_END = {
        "Accept-Contact",
        "Reject-Contact",
        "Resource-Priority",
        "Answer-Mode",
        "Priv-Answer-Mode",
        "P-Answer-State",
        "Privacy",
        "Warning",
        "Retry-After",
        "Reason",
        "Recv-Info",
        "Info-Package"
    };

    /** A name would need a look-up, which the loop cannot wait for. */
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|.*:.*");

    private LegSipMapping() {}

    public static LegContent content(SipMessage message, SipFlow flow) {
        return new LegContent(
                message.headers().only(END_TO_END),
                message.body(),
                address(flow.remote().host()));
    }

    /** The session identity in Contact, if the sender says that it is a focus. */
    public static Optional<Uri> focus(SipMessage message) {
        return message.headers()
                .value("Contact")
                .filter(contact -> contact.parameter("isfocus").isPresent())
                .flatMap(HeaderValue::uri);
    }

    /** A challenge, a redirection or a complaint about this hop's headers would mislead the hop before. */
    static LegResponse answer(SipResponse response, SipFlow flow) {
        int status = response.status();
        boolean ofThisHop = status / 100 == 3 || Set.of(401, 407, 420, 421, 422).contains(status);
        return new LegResponse(ofThisHop ? 480 : status, content(response, flow), response.uriIn("Contact"));
    }

    /** A private call's redirection goes back to the caller with its targets (11.1.1.4.2), unless it names a proxy. */
    static SipResponse refusal(SipRequest invite, SipResponse response, SipFlow flow) {
        boolean redirects = response.status() / 100 == 3 && response.status() != 305;
        boolean privateCall = invite.info()
                .get(SESSION_TYPE)
                .filter(type -> type == SessionType.PRIVATE || type == SessionType.FIRST_TO_ANSWER)
                .isPresent();
        return redirects && privateCall
                ? new SipResponse(response.status(), response.headers().only("Contact", "Warning"), response.body())
                : answer(response, flow).response();
    }

    /** The function at this server's own address, so that it is reached with or without a SIP core. */
    static String contact(Uri psi, Uri address, Optional<Uri> session, boolean focus) {
        return "<" + SessionAddress.of(psi, address, session) + ">" + McpttHeaders.CONTACT_TAGS
                + (focus ? ";isfocus" : "");
    }

    private static Optional<InetAddress> address(String host) {
        try {
            return ADDRESS.matcher(host).matches() ? Optional.of(InetAddress.getByName(host)) : Optional.empty();
        } catch (UnknownHostException notAnAddress) {
            return Optional.empty();
        }
    }
}
