package org.callsign.call.wire;

import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.callsign.api.Uri;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.codec.SessionType;
import org.callsign.ports.call.SessionAddress;
import org.callsign.sip.Flow;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** What a leg's content is in SIP, and what each hop adds for itself (TS 24.379 6.3.2, 6.3.3). */
public final class Hop {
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

    private Hop() {}

    public static Content content(Message message, Flow flow) {
        return new Content(
                message.headers().only(END_TO_END),
                message.body(),
                address(flow.remote().host()));
    }

    /** The session identity in Contact, if the sender says that it is a focus. */
    public static Optional<Uri> focus(Message message) {
        return message.headers()
                .value("Contact")
                .filter(contact -> contact.parameter("isfocus").isPresent())
                .flatMap(HeaderValue::uri);
    }

    /** A challenge, a redirection or a complaint about this hop's headers would mislead the hop before. */
    static Answer answer(Response response, Flow flow) {
        int status = response.status();
        boolean ofThisHop = status / 100 == 3 || Set.of(401, 407, 420, 421, 422).contains(status);
        return new Answer(ofThisHop ? 480 : status, content(response, flow), response.uriIn("Contact"));
    }

    /** A private call's redirection goes back to the caller with its targets (11.1.1.4.2), unless it names a proxy. */
    static Response refusal(Request invite, Response response, Flow flow) {
        boolean redirects = response.status() / 100 == 3 && response.status() != 305;
        boolean privateCall = invite.info()
                .get(SESSION_TYPE)
                .filter(type -> type == SessionType.PRIVATE || type == SessionType.FIRST_TO_ANSWER)
                .isPresent();
        return redirects && privateCall
                ? new Response(response.status(), response.headers().only("Contact", "Warning"), response.body())
                : answer(response, flow).response();
    }

    /** The function at this server's own address, so that it is reached with or without a SIP core. */
    static String contact(Uri psi, Uri address, Optional<Uri> session, boolean focus) {
        return "<" + SessionAddress.of(psi, address, session) + ">" + Mcptt.CONTACT_TAGS + (focus ? ";isfocus" : "");
    }

    private static Optional<InetAddress> address(String host) {
        try {
            return ADDRESS.matcher(host).matches() ? Optional.of(InetAddress.getByName(host)) : Optional.empty();
        } catch (UnknownHostException notAnAddress) {
            return Optional.empty();
        }
    }
}
