package org.callsign.call.group;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;

import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.controlling.Connection;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.Notice;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.call.priority.Rights;
import org.callsign.kernel.Reply;
import org.callsign.ports.call.SessionLink;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Group;

/**
 * A re-INVITE in a group call, which may raise or cancel a priority state (TS 24.379 10.1.1.4.7, 10.1.1.4.8,
 * 10.1.2.4.1.2 and 10.1.2.4.1.3).
 */
final class GroupUpgrade {
    private final GroupCall call;
    private final Context context;
    private final Connection sender;
    private final Content offer;
    private final Consumer<Answer> reply;
    private final Procedure procedure;

    /** @param offer names the user who acts, unless it comes from a non-controlling function and asks for nothing */
    GroupUpgrade(GroupCall call, Connection sender, Content offer, Consumer<Answer> reply) {
        this.call = call;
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
            Rights rights = rights();
            if (asked.kind() != PriorityRequest.Kind.CANCEL_EMERGENCY) {
                decide(asked, rights);
            } else if (call.upstream.merged()) {
                // The temporary group's owner decides, and knows the profile unless it is a peer.
                decide(
                        asked,
                        call.upstream.link().flatMap(SessionLink::peer).isPresent()
                                ? rights
                                : rights.withCancelEmergency(true));
            } else {
                UserId user = present(offer.info().get(CALLING_USER_ID), Response.FORBIDDEN);
                call.groups.priorities.mayCancel(
                        procedure, call.group, user, rights, decided -> decide(asked, decided));
            }
        });
    }

    /** To cancel what is not there is to ask for nothing. */
    private PriorityRequest asked() {
        PriorityRequest request = PriorityRequest.ofModification(offer.info());
        boolean nothingToCancel = !request.raises()
                && !Notice.of(context.site(), call.urgency(), request, offer).changesState();
        boolean noAlert = request.alert() == PriorityRequest.Alert.CANCEL
                && !call.upstream.merged()
                && !call.groups.priorities.states.hasAlert(call.group, offer.info());
        return new PriorityRequest(
                nothingToCancel ? PriorityRequest.Kind.NONE : request.kind(),
                noAlert ? PriorityRequest.Alert.NONE : request.alert());
    }

    /** A non-controlling function has checked what its member may raise. */
    private Rights rights() throws Refusal {
        Optional<UserId> user = offer.info().get(CALLING_USER_ID);
        if (user.isEmpty()) {
            return Rights.ALL;
        }
        Group document = present(call.groups.document(call.group), 404, Warning.NO_GROUP_DOCUMENT);
        Rights own = Rights.inGroup(context.site(), user.get(), document);
        return call.temporary ? Rights.ALL.withCancelEmergency(own.cancelEmergency()) : own;
    }

    private void decide(PriorityRequest asked, Rights rights) throws Refusal {
        Grant grant = asked.authorise(rights).given(call.urgency());
        ResourcePriorities.check(offer, context.site(), asked.urgency(), call.urgency());
        PriorityRequest granted = grant.request();
        if (!call.upstream.merged() || granted.raises() || granted.equals(PriorityRequest.ORDINARY)) {
            carryOut(grant);
            return;
        }
        Reply<Answer> decided = procedure.await(answer -> {
            require(answer.success(), answer.response());
            carryOut(grant);
        });
        call.upstream.forward(granted, offer, decided::send);
    }

    private void carryOut(Grant grant) throws Refusal {
        Answer success = sender.answer(offer, grant.request().urgency());
        call.groups.priorities.applyInCall(call, grant.request(), offer, sender);
        grant.answer(sender.leg(), success, reply);
    }
}
