package org.callsign.call.group;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Procedure;
import org.callsign.call.context.Refusal;
import org.callsign.call.controlling.Party;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.Participant;
import org.callsign.ports.policy.CallQuestion;
import org.callsign.ports.policy.PreemptionQuestion;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Group;

/** A user's INVITE, from the checks through the policies to a place in the call. */
final class GroupAdmission {
    private final Groups groups;
    private final Context context;
    private final Applicant applicant;
    private final GroupChecks checks;
    private final Procedure procedure;
    private Optional<Integer> floorPriority = Optional.empty();
    private Optional<UserId> preempted = Optional.empty();

    GroupAdmission(Groups groups, Applicant applicant) {
        this.groups = groups;
        this.applicant = applicant;
        context = groups.context;
        checks = new GroupChecks(groups, applicant);
        procedure = context.answering(applicant.leg());
    }

    void run() {
        procedure.run(() -> {
            CallType type = typeIn(checks.run().document());
            Optional<GroupId> group = Optional.of(applicant.group());
            Urgency urgency = applicant.priority().urgency();
            context.policies()
                    .ask(
                            () -> callQuestion(
                                    groups,
                                    type,
                                    applicant.group(),
                                    applicant.invitation().info()),
                            procedure.await(verdict -> {
                                require(verdict != Verdict.DENY, Response.DENIED);
                                context.policies()
                                        .ask(
                                                () -> groups.calls.floorQuestion(
                                                        type, group, applicant.user(), applicant.alias(), urgency),
                                                procedure.await(chosen -> {
                                                    floorPriority = chosen;
                                                    makeRoom();
                                                }));
                            }));
        });
    }

    static CallQuestion callQuestion(Groups groups, CallType type, GroupId group, McpttInfo info) {
        return new CallQuestion(
                type,
                info.get(CALLING_USER_ID).orElseThrow(),
                info.get(FUNCTIONAL_ALIAS_URI),
                Optional.of(group),
                Optional.empty(),
                List.of(),
                PriorityRequest.ofInvitation(info).urgency(),
                groups.callOf(group).isPresent(),
                groups.context.site()::attributes,
                groups.context.loop().now());
    }

    private CallType typeIn(Group document) {

        return groups.callOf(document.id())
                .map(GroupCall::type)
                .orElse(GroupCall.typeOf(document, applicant.invitation().info()));
    }

    private void makeRoom() throws Refusal {
        Optional<GroupCall> full =
                groups.callOf(applicant.group()).filter(call -> !call.roster.hasRoomFor(applicant.user()));
        if (full.isEmpty()) {
            affiliate();
            return;
        }
        context.policies().ask(() -> preemptionQuestion(full.get()), procedure.await(chosen -> {
            preempted = chosen;
            require(chosen.isPresent(), 486, Warning.TOO_MANY_PARTICIPANTS);
            affiliate();
        }));
    }

    /** A caller who still waits for the 200 is not on offer: the call would go with them. */
    private PreemptionQuestion preemptionQuestion(GroupCall call) {
        List<UserId> candidates = call.roster.users().stream()
                .filter(user ->
                        call.setup().isEmpty() || !user.equals(call.log().caller()))
                .toList();
        Map<UserId, Integer> priorities = new HashMap<>();
        Stream.concat(candidates.stream(), Stream.of(applicant.user()))
                .forEach(user -> priorities.put(
                        user,
                        groups.calls.participant(Optional.of(call.group), user).floorPriority()));
        return new PreemptionQuestion(
                call.group,
                applicant.user(),
                applicant.priority().urgency(),
                candidates,
                priorities,
                context.site()::attributes,
                context.loop().now());
    }

    /** The answers have taken time, so each step from here checks everything again. */
    private void affiliate() throws Refusal {
        GroupChecks.Passed passed = checks.run();
        if (!passed.unaffiliated()) {
            enter(passed);
            return;
        }
        Groups.Arrival arrival = new Groups.Arrival(
                applicant.group(), applicant.user(), applicant.client().orElseThrow());
        groups.arriving.add(arrival);
        procedure.onFailure(() -> groups.arriving.remove(arrival));
        groups.affiliate(procedure, arrival, applicant.priority().urgency() == Urgency.EMERGENCY, () -> {
            groups.arriving.remove(arrival);
            enter(checks.run());
        });
    }

    private void enter(GroupChecks.Passed passed) throws Refusal {
        Grant grant = passed.grant();
        Participant participant = groups.calls.caller(
                Optional.of(applicant.group()),
                applicant.content(),
                floorPriority,
                grant.request().urgency());
        Optional<GroupCall> running = groups.callOf(applicant.group());
        if (running.isEmpty()) {
            GroupCall call = new GroupCall(groups, passed.document(), applicant.content());
            Party caller = call.members.admit(applicant, call.firstLeg(participant, applicant.content()));
            call.begin();
            new Entry(call, applicant, caller, grant).start();
            return;
        }
        GroupCall call = running.get();
        boolean room = call.roster.hasRoomFor(applicant.user());
        require(room || preempted.filter(call.roster::involves).isPresent(), 486, Warning.TOO_MANY_PARTICIPANTS);
        MediaLeg media =
                present(call.media.answer(participant, applicant.content().sdp().orElseThrow()));
        preempted.filter(user -> !room).ifPresent(call.members::preempt);
        new Entry(call, applicant, call.members.admit(applicant, media), grant).join();
    }
}
