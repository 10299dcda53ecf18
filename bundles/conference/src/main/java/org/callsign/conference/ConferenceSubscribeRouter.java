package org.callsign.conference;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.events.Requester;
import org.callsign.events.SubscriptionRelay;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.call.SessionAddress;
import org.callsign.ports.call.SessionLink;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipService;
import org.callsign.site.Peer;

/** Finds the call and the subscriber of an initial SUBSCRIBE, and routes it to its function (TS 24.379 6.3.1.4). */
record ConferenceSubscribeRouter(ConferenceNotifier notifier, SubscriptionRelay relay, SipService sip) {
    /** The participating function (10.1.3.3). For a call on this server it has nothing to add but its identity. */
    void fromClient(IncomingRequest incoming, Requester client, GroupSessions sessions) {
        SipRequest request = incoming.request();
        Optional<SessionLink> link = sessions.mapped(request.uri());
        Optional<GroupSession> here = link.flatMap(call -> sessions.withIdentity(call.identity()));
        if (here.isEmpty() && link.flatMap(SessionLink::peer).isEmpty()) {
            incoming.respond(ConferenceMessages.NO_SUCH_CALL);
        } else if (!ConferenceMessages.acceptsRoster(request)) {
            incoming.respond(ConferenceMessages.NOT_ACCEPTABLE);
        } else if (here.isPresent()) {
            notifier.subscribe(incoming, here.get(), request.uri(), client.user());
        } else {
            RosterSubscriptionKey key = new RosterSubscriptionKey(
                    link.orElseThrow().group(),
                    link.orElseThrow().identity(),
                    request.uri(),
                    client.user(),
                    ConferenceMessages.acceptsIndirection(request));
            McpttInfo info = request.info()
                    .with(
                            McpttInfo.REQUEST_URI,
                            request.info()
                                    .get(McpttInfo.REQUEST_URI)
                                    .orElse(key.group().uri()))
                    .with(McpttInfo.CALLING_USER_ID, client.user())
                    .without(McpttInfo.CALLING_GROUP_ID)
                    .without(McpttInfo.ACCESS_TOKEN);
            relay.subscribe(incoming, key.target(), request.body().with(info));
        }
    }

    /** The controlling or non-controlling function (10.1.3.4.1, 10.1.3.5.1). At the PSI, the group names the call. */
    void fromPeer(IncomingRequest incoming, Peer peer, GroupSessions sessions) {
        SipRequest request = incoming.request();
        boolean atPsi =
                incoming.toControlling() && request.uri().parameter("gr").isEmpty();
        Optional<GroupSession> session = atPsi
                ? request.info().get(McpttInfo.REQUEST_URI).map(GroupId::new).flatMap(sessions::of)
                : sessions.withIdentity(request.uri());
        Optional<Uri> named = request.info()
                .get(McpttInfo.CALLING_USER_ID)
                .map(UserId::uri)
                .or(() -> request.info().get(McpttInfo.CALLING_GROUP_ID).map(GroupId::uri))
                .filter(peer::serves);
        if (session.isEmpty()) {
            incoming.respond(ConferenceMessages.NO_SUCH_CALL);
        } else if (!ConferenceMessages.acceptsRoster(request)) {
            incoming.respond(ConferenceMessages.NOT_ACCEPTABLE);
        } else if (named.isEmpty()) {
            incoming.respond(ConferenceMessages.NOT_ALLOWED);
        } else {
            GroupId function = new GroupId(named.get());
            Identity subscriber =
                    RosterAuthorisation.takesPart(function, session.get()) ? function : new UserId(named.get());
            Uri identity = session.get().identity();
            Uri contact = atPsi
                    ? Uri.of(SessionAddress.of(identity, sip.contact(incoming.returnFlow()), Optional.of(identity)))
                    : request.uri();
            notifier.subscribe(incoming, session.get(), contact, subscriber);
        }
    }
}
