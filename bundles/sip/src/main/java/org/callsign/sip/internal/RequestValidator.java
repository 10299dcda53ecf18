package org.callsign.sip.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.PocSettings;
import org.callsign.codec.Presence;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.HostResolver;
import org.callsign.site.Site;

/**
 * Decides, off the loop, whether a request goes any further, and who sent it. The checks are in the order of RFC 3261
 * 8.2: method, sender, headers, body.
 */
final class RequestValidator {
    static final List<String> METHODS = List.of(
            "INVITE",
            "ACK",
            "CANCEL",
            "BYE",
            "OPTIONS",
            "REGISTER",
            "PUBLISH",
            "SUBSCRIBE",
            "NOTIFY",
            "MESSAGE",
            "INFO",
            "PRACK",
            "UPDATE");

    static final Headers ALLOW = Headers.NONE.plus("Allow", String.join(", ", METHODS));
    static final Headers ALLOW_EVENTS = Headers.NONE.plus("Allow-Events", "presence, poc-settings, conference");

    private static final List<String> EXTENSIONS =
            List.of("timer", "100rel", "path", "recipient-list-invite", "resource-priority", "norefersub", "tdialog");

    private static final List<String> SCHEMES = List.of("sip", "sips", "tel");
    private static final Headers ACCEPT = Headers.NONE.plus(
            "Accept",
            String.join(
                    ", ",
                    "application/sdp",
                    "multipart/mixed",
                    McpttInfo.MEDIA_TYPE,
                    Presence.MEDIA_TYPE,
                    PocSettings.MEDIA_TYPE));
    private static final SipResponse CAPABILITIES = SipResponse.OK
            .plus(ALLOW)
            .plus(ALLOW_EVENTS)
            .with("Supported", String.join(", ", EXTENSIONS))
            .plus(ACCEPT);

    private final TrustClassifier trust;
    private final DigestAuthenticator digest;

    /** What becomes of a request. */
    sealed interface Outcome {}

    record Admitted(SenderIdentity sender, SipFeature feature) implements Outcome {}

    record Answered(SipResponse response) implements Outcome, Identity {}

    /** What the headers say of the sender. */
    sealed interface Identity {}

    record Identified(SenderIdentity sender) implements Identity {}

    record Unauthenticated(SipResponse response) implements Identity {}

    RequestValidator(TrustClassifier trust, DigestAuthenticator digest) {
        this.trust = trust;
        this.digest = digest;
    }

    /**
     * For any method but ACK and CANCEL. It needs no body, so the body of an unauthenticated request is never decoded.
     */
    Identity identify(SipRequest head, SipFlow flow, Site site) {
        if (!METHODS.contains(head.method())) {
            return new Answered(SipResponse.of(head.is("REFER") ? 405 : 501).plus(ALLOW));
        }
        if (head.is("OPTIONS")) {
            return new Answered(CAPABILITIES);
        }
        Optional<SipResponse> rejection = malformed(head).or(() -> unsupported(head, site));
        if (rejection.isPresent()) {
            return new Answered(rejection.get());
        }
        if (inDialog(head)) {
            return new Identified(new DialogSender(head, flow, site, trust, digest));
        }
        Optional<SenderIdentity> trusted = trust.sender(head, flow, site);
        if (toControlling(head, site) && !(trusted.orElse(null) instanceof SenderIdentity.Server)) {
            return new Unauthenticated(SipResponse.refusal(403, "only a peer may address the controlling function"));
        }
        if (trusted.isPresent()) {
            return new Identified(trusted.get());
        }
        DigestAuthenticator.Result result =
                digest.verify(head, head.uriIn(head.is("REGISTER") ? "To" : "From"), flow, site);
        return result instanceof DigestAuthenticator.Authenticated authenticated
                ? new Identified(TrustClassifier.client(List.of(authenticated.identity()), false, site))
                : new Unauthenticated(((DigestAuthenticator.Refused) result).response());
    }

    /** For a request with its body, whose sender is known. */
    static Outcome admit(SipRequest request, SenderIdentity sender, Site site) {
        return check(request, sender, SipFeature.of(request, site).orElseThrow(), site);
    }

    /**
     * Rejects a request that no feature handles. The headers are enough for that; the body only chooses between
     * features.
     */
    private static Optional<SipResponse> unsupported(SipRequest head, Site site) {
        if (SipFeature.of(head, site).isPresent()) {
            return Optional.empty();
        }
        boolean badEvent = !inDialog(head) && (head.is("PUBLISH") || head.is("SUBSCRIBE"));
        return Optional.of(badEvent ? SipResponse.of(489).plus(ALLOW_EVENTS) : SipResponse.DOES_NOT_EXIST);
    }

    static boolean toControlling(SipRequest request, Site site) {
        return !inDialog(request) && names(request.uri(), site.controlling());
    }

    static boolean inDialog(SipRequest request) {
        return !request.is("REGISTER")
                && !request.is("PUBLISH")
                && request.toTag().isPresent();
    }

    private static Optional<SipResponse> malformed(SipRequest request) {
        Headers headers = request.headers();
        String defect = "";
        if (headers.text("Expires").isPresent() && request.expires().isEmpty()) {
            defect = "malformed Expires";
        } else if (!request.sequenceMethod().equals(request.method())) {
            defect = "CSeq names another method";
        } else if (request.is("PUBLISH") && headers.items("SIP-If-Match").size() > 1) {
            defect = "more than one entity tag";
        } else if (request.is("NOTIFY") && headers.text("Subscription-State").isEmpty()) {
            defect = "Subscription-State is missing";
        } else if ((request.is("INVITE") || request.is("SUBSCRIBE"))
                && !inDialog(request)
                && request.uriIn("Contact").isEmpty()) {
            defect = "Contact is missing or malformed";
        }
        return defect.isEmpty() ? Optional.empty() : Optional.of(SipResponse.refusal(400, defect));
    }

    private static Outcome check(SipRequest request, SenderIdentity sender, SipFeature feature, Site site) {
        // A registrar goes by To, and the conference package has its own warning for an unknown session.
        boolean byRequestUri = !inDialog(request) && !request.is("REGISTER") && feature != SipFeature.CONFERENCE;
        if (byRequestUri && !isAllocated(request.uri(), site)) {
            int status = SCHEMES.contains(request.uri().scheme()) ? 404 : 416;
            return new Answered(SipResponse.refusal(status, "the Request-URI is no identity of this server"));
        }
        List<String> unsupported = request.headers().items("Require").stream()
                .filter(option -> !EXTENSIONS.contains(option.toLowerCase(Locale.ROOT)))
                .toList();
        if (!unsupported.isEmpty()) {
            return new Answered(SipResponse.of(420).with("Unsupported", String.join(", ", unsupported)));
        }
        // RFC 3903 clause 6, step 5. Otherwise the request would be taken for a refresh, and its sender would think
        // that the state was published.
        if (request.is("PUBLISH")
                && !request.body().isEmpty()
                && request.body().parts().stream().allMatch(OpaquePart.class::isInstance)) {
            return new Answered(SipResponse.refusal(415, "no part of the body has a known type")
                    .plus(ACCEPT));
        }
        if (request.info().encrypted()) {
            return new Answered(SipResponse.FORBIDDEN.with(McpttWarning.UNABLE_TO_DECRYPT));
        }
        return new Admitted(sender, feature);
    }

    /** TS 24.379 6.3.7.1. Real clients also use the bare domain, or the group or user itself. */
    private static boolean isAllocated(Uri uri, Site site) {
        return names(uri, site.participating())
                || names(uri, site.controlling())
                || uri.user().isEmpty()
                || uri.parameter("gr").isPresent()
                || site.group(new GroupId(uri)).isPresent()
                || site.user(new UserId(uri)).isPresent()
                || site.userWithIdentity(uri).isPresent()
                || site.alias(new AliasId(uri)).isPresent()
                || site.peerServing(uri).isPresent();
    }

    /** A core may add a port or transport to a PSI, or put this server's address in place of its domain. */
    private static boolean names(Uri uri, Uri psi) {
        return uri.equals(psi)
                || (uri.user().equals(psi.user())
                        && (uri.host().equals(psi.host())
                                || (!uri.user().isEmpty() && HostResolver.isAddress(uri.host()))));
    }
}
