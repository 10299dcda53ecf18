package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.kernel.Reply;
import org.callsign.ports.call.SessionLink;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/**
 * A re-INVITE in a group call, which may raise or cancel a priority state (TS 24.379 10.1.1.4.7, 10.1.1.4.8,
 * 10.1.2.4.1.2 and 10.1.2.4.1.3).
 */
final class GroupUpgrade {
    private final GroupCall call;
    private final GroupPriorityChanges priorities;
    private final CallContext context;
    private final CallConnection sender;
    private final LegContent offer;
    private final Consumer<LegResponse> reply;
    private final CallProcedure procedure;

    /** @param offer names the user who acts, unless it comes from a non-controlling function and asks for nothing */
    GroupUpgrade(
            GroupCall call,
            GroupPriorityChanges priorities,
            CallConnection sender,
            LegContent offer,
            Consumer<LegResponse> reply) {
        this.call = call;
        this.priorities = priorities;
        this.sender = sender;
        this.offer = offer;
        this.reply = reply;
        context = call.context;
        procedure = context.answering(sender.leg(), reply);
    }

    void run() {
        procedure.run(() -> {
            if (!call.temporary) {
                PriorityRequest.validate(offer.info());
            }
            PriorityRequest asked = asked();
            PriorityPermissions permissions = permissions();
            if (asked.kind() != PriorityRequest.Kind.CANCEL_EMERGENCY) {
                decide(asked, permissions);
            } else if (call.temporaryGroupLeg.merged()) {
                // The temporary group's owner decides, and knows the profile unless it is a peer.
                decide(
                        asked,
                        call.temporaryGroupLeg.link().flatMap(SessionLink::peer).isPresent()
                                ? permissions
                                : permissions.withCancelEmergency(true));
            } else {
                UserId user = present(offer.info().get(CALLING_USER_ID), SipResponse.FORBIDDEN);
                priorities.mayCancel(procedure, call.group, user, permissions, decided -> decide(asked, decided));
            }
        });
    }

    /** What the offer asks for. Cancelling a state or an alert that does not exist counts as no request. */
    private PriorityRequest asked() {
        PriorityRequest request = PriorityRequest.ofModification(offer.info());
        boolean nothingToCancel = !request.raises()
                && !PriorityNotification.of(context.site(), call.urgency(), request, offer)
                        .changesState();
        boolean noAlert = request.alert() == PriorityRequest.Alert.CANCEL
                && !call.temporaryGroupLeg.merged()
                && !priorities.states.hasAlert(call.group, offer.info());
        return new PriorityRequest(
                nothingToCancel ? PriorityRequest.Kind.NONE : request.kind(),
                noAlert ? PriorityRequest.Alert.NONE : request.alert());
    }

    /** A non-controlling function has checked what its member may raise. */
    private PriorityPermissions permissions() throws CallRefusedException {
        Optional<UserId> user = offer.info().get(CALLING_USER_ID);
        if (user.isEmpty()) {
            return PriorityPermissions.ALL;
        }
        GroupDefinition definition = present(call.definition(), 404, McpttWarning.NO_GROUP_DOCUMENT);
        PriorityPermissions own = definition.priorityPermissions(context.site(), user.get());
        return call.temporary ? PriorityPermissions.ALL.withCancelEmergency(own.cancelEmergency()) : own;
    }

    private void decide(PriorityRequest asked, PriorityPermissions permissions) throws CallRefusedException {
        PriorityGrant grant = asked.authorise(permissions).given(call.urgency());
        ResourcePriorities.check(offer, context.site(), asked.urgency(), call.urgency());
        PriorityRequest granted = grant.request();
        if (!call.temporaryGroupLeg.merged() || granted.raises() || granted.equals(PriorityRequest.ORDINARY)) {
            apply(grant);
            return;
        }
        Reply<LegResponse> decided = procedure.await(answer -> {
            require(answer.success(), answer.response());
            apply(grant);
        });
        call.temporaryGroupLeg.forward(granted, offer, decided::send);
    }

    private void apply(PriorityGrant grant) throws CallRefusedException {
        LegResponse success = sender.answer(offer, grant.request().urgency());
        priorities.applyInCall(call, grant.request(), offer, sender);
        grant.answer(sender.leg(), success, reply);
    }
}
