package org.callsign.alias;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.events.EventFramework;
import org.callsign.events.PeerRequest;
import org.callsign.events.Requester;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/**
 * The MESSAGE that binds an alias to groups, at the participating function (TS 24.379 9A.4.2.2.2) and at the groups'
 * owner (9A.4.2.3.2).
 */
record AliasBindingHandler(EventFramework events, AliasServingServer serving, AliasGroupBindings bindings) {
    void handle(IncomingRequest incoming, Requester requester) {
        SipRequest request = incoming.request();
        UserId user = requester.user();
        Optional<AliasBindingCommand> command = AliasBindingCommand.of(request);
        Optional<SipResponse> tooLong = command.map(AliasBindingCommand::groups).flatMap(events::tooLong);
        if (!requester.servedHere() && !McpttHeaders.hasIcsi(request, "Accept-Contact")) {
            incoming.respond(SipResponse.FORBIDDEN);
        } else if (!Requester.may(user, UserPermission.FUNCTIONAL_ALIAS_BINDING_WITH_GROUP, events.site())) {
            incoming.respond(SipResponse.FORBIDDEN.with(McpttWarning.MAY_NOT_BIND_ALIAS));
        } else if (command.isEmpty()) {
            incoming.respond(AliasBindingCommand.TARGET_UNKNOWN);
        } else if (tooLong.isPresent()) {
            incoming.respond(tooLong.get());
        } else if (!requester.servedHere()) {
            store(incoming, command.get(), user, events.site().controlling());
        } else if (command.get().bind()
                && !serving.activated(user).contains(command.get().alias())) {
            incoming.respond(AliasBindingCommand.TARGET_UNKNOWN);
        } else {
            Site site = events.site();
            List<Peer> owners = command.get().groups().stream()
                    .flatMap(group -> site.peerServing(group.uri()).stream())
                    .distinct()
                    .toList();
            refusal(command.get().at(Optional.empty(), site), user)
                    .ifPresentOrElse(incoming::respond, () -> forward(incoming, requester, command.get(), owners));
        }
    }

    /** Asks each remote owner in turn and this server last, so a refusal leaves as little changed as can be. */
    private void forward(
            IncomingRequest incoming, Requester requester, AliasBindingCommand command, List<Peer> owners) {
        Site site = events.site();
        if (owners.isEmpty()) {
            store(incoming, command.at(Optional.empty(), site), requester.user(), site.participating());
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
        List<Uri> groups = command.at(Optional.of(owner), site).groups().stream()
                .map(GroupId::uri)
                .toList();
        PeerRequest.of(
                        "MESSAGE",
                        site.participating(),
                        owner.controlling(),
                        owner,
                        Body.of(info, new ResourceLists(groups)))
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .send(events, response -> {
                    if (response.success()) {
                        forward(incoming, requester, command, owners.subList(1, owners.size()));
                    } else {
                        incoming.respond(response.relayed());
                    }
                });
    }

    private void store(IncomingRequest incoming, AliasBindingCommand command, UserId user, Uri psi) {
        refusal(command, user).ifPresentOrElse(incoming::respond, () -> {
            if (!command.groups().isEmpty()) {
                bindings.apply(command, user);
            }
            incoming.acknowledge(SipResponse.OK.with("P-Asserted-Identity", HeaderValue.address(psi)));
        });
    }

    private Optional<SipResponse> refusal(AliasBindingCommand command, UserId user) {
        return events.loop().writable() ? bindings.refusal(command, user) : Optional.of(SipResponse.STORE_FAILING);
    }
}
