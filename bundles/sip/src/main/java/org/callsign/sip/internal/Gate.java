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
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.Headers;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.Warning;
import org.callsign.sip.net.Hosts;
import org.callsign.site.Site;

/**
 * Decides, off the loop, whether a request goes any further, and who sent it. The checks are in the order of RFC 3261
 * 8.2: method, sender, headers, body.
 */
final class Gate {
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
    private static final Response CAPABILITIES = Response.OK
            .plus(ALLOW)
            .plus(ALLOW_EVENTS)
            .with("Supported", String.join(", ", EXTENSIONS))
            .plus(ACCEPT);

    private final Trust trust;
    private final Digest digest;

    /** What becomes of a request. */
    sealed interface Outcome {}

    record Admitted(Sender sender, Feature feature) implements Outcome {}

    record Answered(Response response) implements Outcome, Identity {}

    /** What the headers say of the sender. */
    sealed interface Identity {}

    record Known(Sender sender) implements Identity {}

    record Unproven(Response response) implements Identity {}

    Gate(Trust trust, Digest digest) {
        this.trust = trust;
        this.digest = digest;
    }

    /** For any method but ACK and CANCEL. It needs no body, so a stranger's is never decoded. */
    Identity identify(Request head, Flow flow, Site site) {
        if (!METHODS.contains(head.method())) {
            return new Answered(Response.of(head.is("REFER") ? 405 : 501).plus(ALLOW));
        }
        if (head.is("OPTIONS")) {
            return new Answered(CAPABILITIES);
        }
        Optional<Response> unfit = malformed(head).or(() -> unserved(head, site));
        if (unfit.isPresent()) {
            return new Answered(unfit.get());
        }
        if (inDialog(head)) {
            return new Known(new DialogSender(head, flow, site, trust, digest));
        }
        Optional<Sender> believed = trust.sender(head, flow, site);
        if (toControlling(head, site) && !(believed.orElse(null) instanceof Sender.Server)) {
            return new Unproven(Response.refusal(403, "only a peer may address the controlling function"));
        }
        if (believed.isPresent()) {
            return new Known(believed.get());
        }
        Digest.Result result = digest.verify(head, head.uriIn(head.is("REGISTER") ? "To" : "From"), flow, site);
        return result instanceof Digest.Proven proven
                ? new Known(Trust.client(List.of(proven.identity()), false, site))
                : new Unproven(((Digest.Refused) result).response());
    }

    /** For a request with its body, whose sender is known. */
    static Outcome admit(Request request, Sender sender, Site site) {
        return check(request, sender, Feature.of(request, site).orElseThrow(), site);
    }

    /** The body can decide between two features, but not whether there is one. */
    private static Optional<Response> unserved(Request head, Site site) {
        if (Feature.of(head, site).isPresent()) {
            return Optional.empty();
        }
        boolean badEvent = !inDialog(head) && (head.is("PUBLISH") || head.is("SUBSCRIBE"));
        return Optional.of(badEvent ? Response.of(489).plus(ALLOW_EVENTS) : Response.DOES_NOT_EXIST);
    }

    static boolean toControlling(Request request, Site site) {
        return !inDialog(request) && names(request.uri(), site.controlling());
    }

    static boolean inDialog(Request request) {
        return !request.is("REGISTER")
                && !request.is("PUBLISH")
                && request.toTag().isPresent();
    }

    private static Optional<Response> malformed(Request request) {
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
        return defect.isEmpty() ? Optional.empty() : Optional.of(Response.refusal(400, defect));
    }

    private static Outcome check(Request request, Sender sender, Feature feature, Site site) {
        // A registrar goes by To, and the conference package has its own warning for an unknown session.
        boolean byRequestUri = !inDialog(request) && !request.is("REGISTER") && feature != Feature.CONFERENCE;
        if (byRequestUri && !isAllocated(request.uri(), site)) {
            int status = SCHEMES.contains(request.uri().scheme()) ? 404 : 416;
            return new Answered(Response.refusal(status, "the Request-URI is no identity of this server"));
        }
        List<String> unsupported = request.headers().items("Require").stream()
                .filter(option -> !EXTENSIONS.contains(option.toLowerCase(Locale.ROOT)))
                .toList();
        if (!unsupported.isEmpty()) {
            return new Answered(Response.of(420).with("Unsupported", String.join(", ", unsupported)));
        }
        // RFC 3903 clause 6, step 5. It would otherwise pass for a refresh, and its sender think the state published.
        if (request.is("PUBLISH")
                && !request.body().isEmpty()
                && request.body().parts().stream().allMatch(OpaquePart.class::isInstance)) {
            return new Answered(Response.refusal(415, "no part of the body has a known type")
                    .plus(ACCEPT));
        }
        if (request.info().encrypted()) {
            return new Answered(Response.FORBIDDEN.with(Warning.UNABLE_TO_DECRYPT));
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
                        && (uri.host().equals(psi.host()) || (!uri.user().isEmpty() && Hosts.isAddress(uri.host()))));
    }
}
