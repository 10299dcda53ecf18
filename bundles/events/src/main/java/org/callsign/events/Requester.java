package org.callsign.events;

import java.util.Optional;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.ports.policy.Verdict;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;
import org.jspecify.annotations.Nullable;

/**
 * The user on whose behalf a presence request or a MESSAGE came (TS 24.379 9.2.2.2.3).
 *
 * @param client the sending client, if it is served here and has shown its ID
 */
public record Requester(UserId user, Optional<ClientId> client, boolean servedHere) {
    /** The answer while nobody can be identified or reached. */
    public static final SipResponse NO_REGISTRAR = SipResponse.unavailable("the registration function is stopped");

    /** Finds the requester, or else refuses the request. */
    public static Optional<Requester> of(IncomingRequest incoming, @Nullable Registrations registrations) {
        Optional<Requester> requester;
        SipResponse refusal;
        if (incoming.sender() instanceof SenderIdentity.Server server) {
            requester = incoming.request()
                    .info()
                    .get(McpttInfo.CALLING_USER_ID)
                    .filter(user -> server.peer().serves(user.uri()))
                    .map(user -> new Requester(user, Optional.empty(), false));
            refusal = SipResponse.refusal(403, "mcptt-calling-user-id names no user that this peer serves");
        } else if (registrations == null) {
            requester = Optional.empty();
            refusal = NO_REGISTRAR;
        } else {
            requester =
                    registrations.identify(incoming).map(sender -> new Requester(sender.user(), sender.client(), true));
            refusal = Registrations.UNKNOWN;
        }
        if (requester.isEmpty()) {
            incoming.respond(refusal);
        }
        return requester;
    }

    /** What the site says of a user's permission. A peer has checked those of its users who have no entry here. */
    public static boolean may(UserId user, UserPermission permission, Site site) {
        return site.user(user)
                .map(entry -> entry.may(permission))
                .orElseGet(() -> site.peerServing(user.uri()).isPresent());
    }

    /** 200 if a policy's verdict, or else the site, permits something; otherwise the right 403. */
    public static SipResponse answer(Verdict verdict, boolean siteDefault) {
        if (verdict == Verdict.DENY) {
            return SipResponse.DENIED;
        }
        return verdict.permits(siteDefault)
                ? SipResponse.OK
                : SipResponse.refusal(403, "the user lacks the permission");
    }

    /** The answer for users who act on themselves: 200 at their own server, and 404 elsewhere. */
    public static SipResponse onSelf(UserId user, Site site) {
        return site.peerServing(user.uri()).isEmpty() ? SipResponse.OK : SipResponse.of(404);
    }

    /**
     * As {@link #answer}, for acting on another user. It is 404 if that user is unknown, or if both users are served by
     * peers.
     */
    public static SipResponse onOther(
            Verdict verdict, UserId requester, UserPermission permission, UserId user, Site site) {
        SipResponse permitted = answer(verdict, may(requester, permission, site));
        boolean reachable = site.peerServing(user.uri()).isPresent()
                ? site.peerServing(requester.uri()).isEmpty()
                : site.user(user).isPresent();
        return permitted.success() && !reachable ? SipResponse.of(404) : permitted;
    }

    /** The sending client's ID, if the request is about the requester. */
    public Optional<String> ownClient(Uri about) {
        return client.filter(any -> about.equals(user.uri())).map(ClientId::value);
    }

    /** What the request is about: {@code mcptt-request-uri}, or else the PIDF's entity, or else the requester. */
    public Uri target(SipRequest request) {
        return request.info()
                .get(McpttInfo.REQUEST_URI)
                .or(() -> request.part(Presence.class).map(Presence::entity))
                .orElse(user.uri());
    }

    /** The request's body as the participating function passes it on. */
    public Body onward(SipRequest request) {
        return request.body()
                .with(request.info()
                        .with(McpttInfo.REQUEST_URI, target(request))
                        .with(McpttInfo.CALLING_USER_ID, user)
                        .without(McpttInfo.ACCESS_TOKEN));
    }
}
