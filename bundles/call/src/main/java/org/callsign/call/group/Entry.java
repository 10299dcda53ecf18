package org.callsign.call.group;

import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.call.controlling.Party;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.Notice;
import org.callsign.call.priority.ResourcePriorities;
import org.callsign.sip.Warning;

/** What follows once a user has been admitted to a group call: who else is invited or told, and the 200. */
record Entry(GroupCall call, Applicant applicant, Party party, Grant grant) {
    void start() {
        if (applicant.temporaryGroup().isEmpty()) {
            startAlone();
            return;
        }
        // TS 24.379 10.1.1.5.5.
        Notice opening = Priorities.opening(call, grant.request(), applicant.content());
        call.urgency(opening.urgency());
        call.upstream.call(applicant.temporaryGroup().get(), opening.onto(call.basis), outcome -> {
            if (outcome.success()) {
                accept(call.success().with(Warning.REGROUPED));
                if (call.type() != CallType.CHAT || grant.request().raises()) {
                    call.inviteAbsent(opening.urgency() == call.urgency() ? opening : call.standing());
                }
            } else if (outcome.has(Warning.LOCAL_POLICY)
                    || party.connection().leg().over()) {
                party.connection().refuse(outcome);
                call.release(Content.EMPTY);
            } else {
                call.urgency(call.groups.priorities.states.of(call.group));
                startAlone();
            }
        });
    }

    /** 10.1.1.4.2 and 10.1.2.4.1.1. */
    private void startAlone() {
        if (call.type() == CallType.CHAT) {
            applyPriority();
            accept(call.success());
            return;
        }
        Uninvited uninvited =
                call.inviteAbsent(call.groups.priorities.open(call, grant.request(), applicant.content()));
        boolean limited = uninvited.any();
        call.setup(Optional.of(new Setup(
                call,
                party.connection(),
                Optional.of(party),
                uninvited,
                success -> accept(limited ? success.with(Warning.TOO_MANY_PARTICIPANTS) : success))));
    }

    void join() {
        applyPriority();
        boolean unasked = call.type() != CallType.CHAT && !applicant.rejoins();
        accept(unasked ? call.success().with(Warning.SESSION_ALREADY_EXISTS) : call.success());
        call.setup().ifPresent(setup -> setup.answered(party.user(), Answer.OK));
        applicant.temporaryGroup().ifPresent(call.upstream::merge);
    }

    private void applyPriority() {
        call.groups.priorities.applyInCall(call, grant.request(), applicant.content(), party.connection());
    }

    /** A chat participant's leg is brought to the call's priority (6.3.3.1.8). */
    private void accept(Answer success) {
        String priority = ResourcePriorities.value(call.context.site(), call.urgency());
        boolean differs = call.type() == CallType.CHAT
                && call.urgency() != Urgency.NORMAL
                && !applicant.content().says(ResourcePriorities.HEADER, priority);
        call.members.accept(
                party,
                differs ? success.with(success.content().with(ResourcePriorities.HEADER, priority)) : success,
                grant);
    }
}
