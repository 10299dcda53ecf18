package org.callsign.call;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.CallFunction;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.participating.OriginatingFunction;
import org.callsign.call.signalling.CallDialogs;
import org.callsign.call.signalling.LegSipMapping;
import org.callsign.call.signalling.LocalIdentity;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.registration.Originator;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/**
 * Routes each SIP request to its function, and checks that the sender may speak for the user or group that it names (TS
 * 24.379 6.3.1.1).
 */
final class CallRequestRouter {
    private final CallContext context;
    private final CallDialogs dialogs;
    private final UnknownDialogHandler unknown;
    private final OriginatingFunction originating;
    private final CallFunction terminating;
    private final CallFunction controlling;

    CallRequestRouter(
            CallContext context,
            CallDialogs dialogs,
            UnknownDialogHandler unknown,
            OriginatingFunction originating,
            CallFunction terminating,
            CallFunction controlling) {
        this.context = context;
        this.dialogs = dialogs;
        this.unknown = unknown;
        this.originating = originating;
        this.terminating = terminating;
        this.controlling = controlling;
    }

    void handle(IncomingRequest incoming) {
        try {
            if (incoming.sender() instanceof SenderIdentity.InDialog sender) {
                if (!dialogs.handle(incoming)) {
                    unknown.handle(incoming, sender);
                }
            } else if (incoming.sender() instanceof SenderIdentity.Server server) {
                fromPeer(incoming, server.peer());
            } else {
                fromClient(incoming);
            }
        } catch (CallRefusedException refusal) {
            incoming.respond(refusal.response());
        }
    }

    private void fromClient(IncomingRequest incoming) throws CallRefusedException {
        SipRequest request = incoming.request();
        Originator client = present(context.registrations().identify(incoming), Registrations.UNKNOWN);
        LegContent content = LegSipMapping.content(request, incoming.flow())
                .with(request.info()
                        .withOptional(
                                REQUEST_URI, request.info().get(REQUEST_URI).or(() -> target(request.uri())))
                        .withOptional(CLIENT_ID, client.client()));
        if (request.is("INVITE")) {
            LocalIdentity identity =
                    new LocalIdentity(context.site().participating(), true, Optional.of(client.user()));
            originating.invite(client.user(), content, sessionIdentity(request), dialogs.answer(incoming, identity));
        } else {
            originating.message(
                    client.user(), content, replyTo(incoming, context.site().participating()));
        }
    }

    private void fromPeer(IncomingRequest incoming, Peer peer) throws CallRefusedException {
        SipRequest request = incoming.request();
        Optional<Uri> rejoins = sessionIdentity(request);
        boolean toControlling = incoming.toControlling() || rejoins.isPresent();
        if (toControlling) {
            checkSpeaksFor(peer, request);
        }
        Uri psi = toControlling ? context.site().controlling() : context.site().participating();
        CallFunction function = toControlling ? controlling : terminating;
        LegContent content = LegSipMapping.content(request, incoming.flow());
        if (request.is("INVITE")) {
            function.invite(
                    new LegInvitation(content, LegSipMapping.focus(request), rejoins, Optional.of(peer)),
                    dialogs.answer(incoming, new LocalIdentity(psi, toControlling, Optional.empty())));
        } else {
            function.message(content, replyTo(incoming, psi));
        }
    }

    /** A peer's function speaks for a group that it owns, and otherwise for a user whom it serves. */
    private void checkSpeaksFor(Peer peer, SipRequest request) throws CallRefusedException {
        McpttInfo info = request.info();
        Optional<GroupId> group = info.get(CALLING_GROUP_ID);
        if (group.isPresent()) {
            require(serves(peer, group.get()), 403, McpttWarning.ISFOCUS_ALREADY_ASSIGNED);
        } else {
            require(
                    info.get(CALLING_USER_ID).filter(user -> serves(peer, user)).isPresent(),
                    SipResponse.refusal(403, "mcptt-calling-user-id names no user of the sender's"));
        }
    }

    private boolean serves(Peer peer, Identity id) {
        return context.site().peerServing(id.uri()).filter(peer::equals).isPresent();
    }

    /** Some clients address the group or the user itself, in place of a PSI. */
    private Optional<Uri> target(Uri requestUri) {
        Site site = context.site();
        return site.userWithIdentity(requestUri)
                .map(user -> user.id().uri())
                .or(() -> Optional.of(requestUri)
                        .filter(uri -> site.group(new GroupId(uri)).isPresent()
                                || site.user(new UserId(uri)).isPresent()
                                || site.peerServing(uri).isPresent()));
    }

    private static Optional<Uri> sessionIdentity(SipRequest request) {
        return Optional.of(request.uri())
                .filter(uri -> request.is("INVITE") && uri.parameter("gr").isPresent());
    }

    private static Consumer<LegResponse> replyTo(IncomingRequest incoming, Uri psi) {
        return answer -> incoming.respond(answer.response().with("P-Asserted-Identity", HeaderValue.address(psi)));
    }
}
