package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.ALERT_IND_RCVD;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND_RCVD;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** An emergency alert, or a cancellation, by MESSAGE at the controlling function (TS 24.379 12.1.3). */
final class EmergencyAlerts {
    private final GroupCalls groupCalls;
    private final CallContext context;
    private final LegContent request;
    private final Consumer<LegResponse> reply;
    private final CallProcedure procedure;
    private final PriorityRequest asked;

    EmergencyAlerts(GroupCalls groupCalls, LegContent request, Consumer<LegResponse> reply) {
        this.groupCalls = groupCalls;
        this.request = request;
        this.reply = reply;
        context = groupCalls.context;
        procedure = context.answering(reply);
        asked = PriorityRequest.ofMessage(request.info());
    }

    void run() {
        procedure.run(() -> {
            McpttInfo info = request.info();
            require(request.acceptsIcsi(), GroupChecks.NOT_MCPTT);
            GroupDefinition definition = present(
                    info.get(REQUEST_URI).map(GroupId::new).flatMap(groupCalls.owned::definition),
                    404,
                    McpttWarning.NO_GROUP_DOCUMENT);
            if (info.has(CALLING_GROUP_ID)) {
                forwardToMembers(definition.id(), info.get(CALLING_GROUP_ID).orElseThrow());
                return;
            }
            require(
                    !definition.settings().preconfiguredGroupUseOnly(),
                    403,
                    McpttWarning.NO_ALERT_ON_PRECONFIGURED_GROUP);
            UserId user = info.get(CALLING_USER_ID).orElseThrow();
            PriorityPermissions permissions = permissions(definition, user);
            if (asked.kind() == PriorityRequest.Kind.CANCEL_EMERGENCY) {
                groupCalls.priorities.mayCancel(
                        procedure, definition.id(), user, permissions, decided -> decide(definition, user, decided));
            } else {
                decide(definition, user, permissions);
            }
        });
    }

    /** Forwards a temporary group's notification to this constituent's members. */
    private void forwardToMembers(GroupId constituent, GroupId temporary) throws CallRefusedException {

        require(
                groupCalls.temporaryGroupOf(constituent).equals(Optional.of(temporary)),
                SipResponse.refusal(403, "the group is no constituent of the sender's"));
        groupCalls.priorities.notifyMembers(
                constituent, temporary, request.with(McpttHeaders.ACCEPT_CONTACT), user -> false);
        reply.accept(LegResponse.OK);
    }

    /** The members of a peer's constituent group are not known here, so that peer's users are taken as members. */
    private PriorityPermissions permissions(GroupDefinition definition, UserId user) throws CallRefusedException {
        Site site = context.site();
        if (definition.member(user).isPresent()) {
            return definition.priorityPermissions(site, user);
        }
        Optional<Peer> peer = site.peerServing(user.uri());
        require(
                peer.isPresent()
                        && definition.constituents().stream()
                                .anyMatch(group -> site.peerServing(group.uri()).equals(peer)),
                403,
                McpttWarning.NOT_AFFILIATED);
        return PriorityPermissions.inGroup(site, user, definition.id());
    }

    private void decide(GroupDefinition definition, UserId user, PriorityPermissions permissions)
            throws CallRefusedException {
        PriorityRequest granted = asked.authoriseParts(permissions);
        Set<ClientId> affiliated = context.ownedAffiliations().clients(definition.id(), user);
        Optional<ClientId> unaffiliated = request.info().get(CLIENT_ID).filter(client -> !affiliated.contains(client));
        if (granted.alert() == PriorityRequest.Alert.RAISE && unaffiliated.isPresent() && !definition.temporary()) {
            OwnedGroups.AffiliatingClient affiliating =
                    new OwnedGroups.AffiliatingClient(definition.id(), user, unaffiliated.get());
            groupCalls.owned.affiliate(procedure, affiliating, true, () -> apply(definition.id(), user, granted));
        } else {
            apply(definition.id(), user, granted);
        }
    }

    private void apply(GroupId group, UserId user, PriorityRequest granted) {
        reply.accept(LegResponse.OK);
        groupCalls.priorities.apply(group, granted, request, Optional.empty());

        // 6.3.3.1.20. A part that was refused shows as still true.
        McpttInfo receipt = McpttInfo.EMPTY
                .with(REQUEST_URI, user.uri())
                .with(CALLING_GROUP_ID, group)
                .withOptional(CLIENT_ID, request.info().get(CLIENT_ID));
        if (asked.alert() != PriorityRequest.Alert.NONE) {
            receipt = receipt.with(ALERT_IND, granted.alert() != PriorityRequest.Alert.CANCEL)
                    .with(ALERT_IND_RCVD, true);
        }
        if (asked.kind() != PriorityRequest.Kind.NONE) {
            receipt = receipt.with(EMERGENCY_IND, granted.kind() == PriorityRequest.Kind.NONE)
                    .with(EMERGENCY_IND_RCVD, true);
        }
        context.functions()
                .terminating(user)
                .message(LegContent.of(receipt).with(McpttHeaders.ACCEPT_CONTACT), answer -> {});
    }
}
