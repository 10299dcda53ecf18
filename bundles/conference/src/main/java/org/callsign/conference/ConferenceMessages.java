package org.callsign.conference;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.McpttInfo;
import org.callsign.events.Lifetimes;
import org.callsign.events.PeerRequest;
import org.callsign.ports.content.ContentIndirection;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;

/** The requests and refusals of the package, as they go on the wire. */
final class ConferenceMessages {
    static final SipResponse NO_SUCH_CALL = SipResponse.of(404).with(McpttWarning.NO_SUCH_GROUP_CALL);
    static final SipResponse NOT_ALLOWED = SipResponse.FORBIDDEN.with(McpttWarning.CONFERENCE_EVENTS_NOT_ALLOWED);
    static final SipResponse BROADCAST = SipResponse.of(480).with(McpttWarning.NO_SUBSCRIPTION_IN_BROADCAST);
    static final SipResponse NO_CALL_FUNCTION = SipResponse.unavailable("the call function is stopped");
    static final SipResponse NOT_ACCEPTABLE = SipResponse.refusal(406, "Accept excludes " + ConferenceInfo.MEDIA_TYPE)
            .with("Accept", ConferenceInfo.MEDIA_TYPE);

    /** TS 24.379 6.3.3.4. This Expires is not the subscription's lifetime, which is in Subscription-State. */
    static final Headers NOTIFY = Headers.NONE
            .plus("Expires", Long.toString(Lifetimes.USUAL))
            .plus("P-Preferred-Service", McpttHeaders.ICSI)
            .plus("P-Asserted-Service", McpttHeaders.ICSI);

    /** The change requests also write the type without its suffix. */
    private static final List<String> TYPES =
            List.of(ConferenceInfo.MEDIA_TYPE, "application/conference-info", "application/*", "*/*");

    private static final Pattern ZERO = Pattern.compile("0(\\.0*)?");

    private ConferenceMessages() {}

    /** Whether a SUBSCRIBE's Accept, if it has one, admits the roster. The most specific range decides. */
    static boolean acceptsRoster(SipRequest subscribe) {
        return accepts(subscribe, TYPES)
                .orElse(subscribe.headers().text("Accept").isEmpty());
    }

    /** RFC 4483 5.1. A wildcard does not count, since few who send one can fetch. */
    static boolean acceptsIndirection(SipRequest subscribe) {
        return accepts(subscribe, List.of(ContentIndirection.MEDIA_TYPE)).orElse(false);
    }

    private static Optional<Boolean> accepts(SipRequest subscribe, List<String> types) {
        List<HeaderValue> ranges = subscribe.headers().values("Accept");
        return types.stream()
                .flatMap(type -> ranges.stream().filter(range -> range.value().equalsIgnoreCase(type)))
                .findFirst()
                .map(range -> !ZERO.matcher(range.parameter("q").orElse("1")).matches());
    }

    /** How the notifying function names itself and the call, in the 200 and in each NOTIFY. */
    static Headers focus(Uri psi, RosterSubscriptionKey key) {
        return Headers.NONE
                .plus("Contact", HeaderValue.address(key.contact()) + McpttHeaders.CONTACT_TAGS + ";isfocus")
                .plus("P-Asserted-Identity", HeaderValue.address(psi));
    }

    /**
     * Both bodies of a NOTIFY (6.3.3.4, 6.3.4.3).
     *
     * @param roster the document, or a reference to it
     */
    static Body notification(RosterSubscriptionKey key, BodyPart roster) {
        return Body.of(
                McpttInfo.EMPTY
                        .with(McpttInfo.REQUEST_URI, key.subscriber().uri())
                        .with(McpttInfo.CALLING_GROUP_ID, key.group()),
                roster);
    }

    /** A function names its group twice: 10.1.3.4.3 requires one element, and 10.1.3.5.1 checks the other. */
    static Body subscription(RosterSubscriptionKey key) {
        return Body.of(McpttInfo.EMPTY
                .with(McpttInfo.REQUEST_URI, key.group().uri())
                .with(McpttInfo.CALLING_USER_ID, new UserId(key.subscriber().uri()))
                .withOptional(McpttInfo.CALLING_GROUP_ID, key.function()));
    }

    /** A SUBSCRIBE for the peer that owns the key's group, if one does (10.1.3.3, 10.1.3.4.3, 10.1.3.5.3). */
    static Optional<PeerRequest> subscribe(Site site, Uri from, Uri to, RosterSubscriptionKey key, Body body) {
        return site.peerServing(key.group().uri())
                .map(peer -> PeerRequest.of("SUBSCRIBE", from, to, peer, body)
                        .plus(McpttHeaders.ACCEPT_CONTACT)
                        .with("P-Preferred-Service", McpttHeaders.ICSI)
                        .with("Event", "conference")
                        .with("Accept", ConferenceInfo.MEDIA_TYPE));
    }
}
