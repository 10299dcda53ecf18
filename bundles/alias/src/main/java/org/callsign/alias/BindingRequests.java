package org.callsign.alias;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.events.Events;
import org.callsign.events.Requester;
import org.callsign.events.ToPeer;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Incoming;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/** The MESSAGE that binds an alias to groups, at the participating function (9A.4.2.2.2) and the owner (9A.4.2.3.2). */
record BindingRequests(Events events, ServingServer serving, GroupBindings bindings) {
    void handle(Incoming incoming, Requester requester) {
        Request request = incoming.request();
        UserId user = requester.user();
        Optional<BindingOrder> order = BindingOrder.of(request);
        Optional<Response> tooLong = order.map(BindingOrder::groups).flatMap(events::tooLong);
        if (!requester.servedHere() && !Mcptt.hasIcsi(request, "Accept-Contact")) {
            incoming.respond(Response.FORBIDDEN);
        } else if (!Requester.may(user, UserPermission.FUNCTIONAL_ALIAS_BINDING_WITH_GROUP, events.site())) {
            incoming.respond(Response.FORBIDDEN.with(Warning.MAY_NOT_BIND_ALIAS));
        } else if (order.isEmpty()) {
            incoming.respond(BindingOrder.UNCLEAR);
        } else if (tooLong.isPresent()) {
            incoming.respond(tooLong.get());
        } else if (!requester.servedHere()) {
            store(incoming, order.get(), user, events.site().controlling());
        } else if (order.get().bind()
                && !serving.activated(user).contains(order.get().alias())) {
            incoming.respond(BindingOrder.UNCLEAR);
        } else {
            Site site = events.site();
            List<Peer> owners = order.get().groups().stream()
                    .flatMap(group -> site.peerServing(group.uri()).stream())
                    .distinct()
                    .toList();
            refusal(order.get().at(Optional.empty(), site), user)
                    .ifPresentOrElse(incoming::respond, () -> forward(incoming, requester, order.get(), owners));
        }
    }

    /** Asks each remote owner in turn and this server last, so a refusal leaves as little changed as can be. */
    private void forward(Incoming incoming, Requester requester, BindingOrder order, List<Peer> owners) {
        Site site = events.site();
        if (owners.isEmpty()) {
            store(incoming, order.at(Optional.empty(), site), requester.user(), site.participating());
            return;
        }
        Peer owner = owners.get(0);
        McpttInfo info = incoming.request()
                .info()
                .with(McpttInfo.CALLING_USER_ID, requester.user())
                .without(McpttInfo.ACCESS_TOKEN);
        if (info.get(McpttInfo.FUNCTIONAL_ALIAS_URI)
                .filter(serving.activated(requester.user())::contains)
                .isEmpty()) {
            info = info.without(McpttInfo.FUNCTIONAL_ALIAS_URI);
        }
        List<Uri> groups = order.at(Optional.of(owner), site).groups().stream()
                .map(GroupId::uri)
                .toList();
        ToPeer.of("MESSAGE", site.participating(), owner.controlling(), owner, Body.of(info, new ResourceLists(groups)))
                .plus(Mcptt.ACCEPT_CONTACT)
                .send(events, response -> {
                    if (response.success()) {
                        forward(incoming, requester, order, owners.subList(1, owners.size()));
                    } else {
                        incoming.respond(response.relayed());
                    }
                });
    }

    private void store(Incoming incoming, BindingOrder order, UserId user, Uri psi) {
        refusal(order, user).ifPresentOrElse(incoming::respond, () -> {
            if (!order.groups().isEmpty()) {
                bindings.apply(order, user);
            }
            incoming.acknowledge(Response.OK.with("P-Asserted-Identity", HeaderValue.address(psi)));
        });
    }

    private Optional<Response> refusal(BindingOrder order, UserId user) {
        return events.loop().writable() ? bindings.refusal(order, user) : Optional.of(Response.STORE_FAILING);
    }
}
