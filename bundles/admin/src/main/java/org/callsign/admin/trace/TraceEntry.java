package org.callsign.admin.trace;

import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.BodyPart;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.Presence;
import org.callsign.sip.Expires;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.site.Site;
import org.callsign.site.User;

/** One message that was seen. */
record TraceEntry(long id, long millis, boolean sent, SipMessage message, SipFlow flow) {
    private static final int BYTES_PER_ELEMENT = 200;

    /** Roughly its size on the wire, found without encoding it. */
    long estimatedBytes() {
        long weight = 0;
        long declared = 0;
        for (Headers.Field field : message.headers().fields()) {
            weight += field.name().length() + field.value().length();
            if (!sent && field.name().equalsIgnoreCase("Content-Length")) {
                declared = Expires.number(field.value()).orElse(0);
            }
        }
        long elements = 0;
        for (BodyPart part : message.body().parts()) {
            if (part instanceof Presence presence) {
                elements += presence.tuples().size();
            } else if (part instanceof ConferenceInfo roster) {
                elements += roster.users().size();
            } else if (part instanceof OpaquePart opaque) {
                elements += opaque.encoded().length() / BYTES_PER_ELEMENT;
            }
        }
        return weight + Math.max(declared, elements * BYTES_PER_ELEMENT);
    }

    /** Whether it is an INVITE outside any dialog. */
    boolean invites() {
        return message instanceof SipRequest request
                && request.is("INVITE")
                && request.toTag().isEmpty();
    }

    /** The user at the far end, if this server serves them. */
    Optional<UserId> user(Site site) {
        boolean theyAsked = (message instanceof SipRequest) != sent;
        boolean fromNamesThem = theyAsked && !message.sequenceMethod().equals("REGISTER");
        Stream<Uri> asserted = sent
                ? Stream.empty()
                : message.headers().values("P-Asserted-Identity").stream().flatMap(value -> value.uri().stream());
        return Stream.concat(asserted, message.uriIn(fromNamesThem ? "From" : "To").stream())
                .flatMap(identity -> site.userWithIdentity(identity).stream())
                .map(User::id)
                .findFirst();
    }

    /** Whether its mcptt-info names this user or group as the target or the origin. */
    boolean names(Identity id) {
        McpttInfo info = message.info();
        return info.get(McpttInfo.REQUEST_URI).equals(Optional.of(id.uri()))
                || info.get(McpttInfo.CALLING_USER_ID).filter(id::equals).isPresent()
                || info.get(McpttInfo.CALLING_GROUP_ID).filter(id::equals).isPresent();
    }
}
