package org.callsign.call.group;

import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.sip.McpttWarning;

/** What follows once a user has been admitted to a group call: who else is invited or told, and the 200. */
record GroupCallEntry(
        GroupCall call,
        GroupPriorityChanges priorities,
        JoinRequest joinRequest,
        CallParty party,
        PriorityGrant grant) {
    void start() {
        if (joinRequest.temporaryGroup().isEmpty()) {
            startAlone();
            return;
        }
        // TS 24.379 10.1.1.5.5.
        PriorityNotification initial =
                GroupPriorityChanges.initialNotification(call, grant.request(), joinRequest.content());
        call.urgency(initial.urgency());
        call.temporaryGroupLeg.call(joinRequest.temporaryGroup().get(), initial.onto(call.template), outcome -> {
            if (outcome.success()) {
                accept(call.success().with(McpttWarning.REGROUPED));
                if (call.kind.invitesAtStart(grant.request())) {
                    call.inviteAbsent(initial.urgency() == call.urgency() ? initial : call.currentPriority());
                }
            } else if (outcome.has(McpttWarning.LOCAL_POLICY)
                    || party.connection().leg().over()) {
                party.connection().refuse(outcome);
                call.release(LegContent.EMPTY);
            } else {
                call.urgency(priorities.states.of(call.group));
                startAlone();
            }
        });
    }

    /** Starts a call that is not part of a temporary group's (10.1.1.4.2, 10.1.2.4.1.1). */
    private void startAlone() {
        if (!call.kind.awaitsMembers()) {
            applyPriority();
            accept(call.success());
            return;
        }
        UninvitedMembers uninvited = call.inviteAbsent(priorities.open(call, grant.request(), joinRequest.content()));
        boolean limited = uninvited.any();
        call.setup(Optional.of(new PrearrangedCallSetup(
                call,
                party.connection(),
                Optional.of(party),
                uninvited,
                success -> accept(limited ? success.with(McpttWarning.TOO_MANY_PARTICIPANTS) : success))));
    }

    void join() {
        applyPriority();
        boolean unasked = call.kind.warnsOfExistingSession() && !joinRequest.rejoins();
        accept(unasked ? call.success().with(McpttWarning.SESSION_ALREADY_EXISTS) : call.success());
        call.setup().ifPresent(setup -> setup.answered(party.user(), LegResponse.OK));
        joinRequest.temporaryGroup().ifPresent(call.temporaryGroupLeg::merge);
    }

    private void applyPriority() {
        priorities.applyInCall(call, grant.request(), joinRequest.content(), party.connection());
    }

    /** Sends the 200, with the call's Resource-Priority if the leg must be brought to it (6.3.3.1.8). */
    private void accept(LegResponse success) {
        String priority = ResourcePriorities.value(call.context.site(), call.urgency());
        boolean differs = call.kind.correctsResourcePriority()
                && call.urgency() != Urgency.NORMAL
                && !joinRequest.content().says(ResourcePriorities.HEADER, priority);
        call.membership.accept(
                party,
                differs ? success.with(success.content().with(ResourcePriorities.HEADER, priority)) : success,
                grant);
    }
}
