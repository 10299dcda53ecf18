package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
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
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.definition.GroupInviteChecks;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.Participant;
import org.callsign.ports.policy.CallQuestion;
import org.callsign.ports.policy.PreemptionQuestion;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/** Admits a user's INVITE to a group call: the checks, the policies, pre-emption and implicit affiliation. */
final class GroupAdmission {
    private final GroupCalls groupCalls;
    private final CallContext context;
    private final JoinRequest joinRequest;
    private final GroupChecks checks;
    private final CallProcedure procedure;
    private Optional<Integer> floorPriority = Optional.empty();
    private Optional<UserId> preempted = Optional.empty();

    GroupAdmission(GroupCalls groupCalls, JoinRequest joinRequest) {
        this.groupCalls = groupCalls;
        this.joinRequest = joinRequest;
        context = groupCalls.context;
        checks = new GroupChecks(groupCalls, joinRequest);
        procedure = context.answering(joinRequest.leg());
    }

    void run() {
        procedure.run(() -> {
            CallType type = typeIn(checks.run().definition());
            Optional<GroupId> group = Optional.of(joinRequest.group());
            Urgency urgency = joinRequest.priority().urgency();
            context.policies()
                    .ask(
                            () -> callQuestion(
                                    groupCalls,
                                    type,
                                    joinRequest.group(),
                                    joinRequest.invitation().info()),
                            procedure.await(verdict -> {
                                require(verdict != Verdict.DENY, SipResponse.DENIED);
                                context.policies()
                                        .ask(
                                                () -> groupCalls.calls.floorQuestion(
                                                        type, group, joinRequest.user(), joinRequest.alias(), urgency),
                                                procedure.await(chosen -> {
                                                    floorPriority = chosen;
                                                    makeRoom();
                                                }));
                            }));
        });
    }

    static CallQuestion callQuestion(GroupCalls groupCalls, CallType type, GroupId group, McpttInfo info) {
        return new CallQuestion(
                type,
                info.get(CALLING_USER_ID).orElseThrow(),
                info.get(FUNCTIONAL_ALIAS_URI),
                Optional.of(group),
                Optional.empty(),
                List.of(),
                PriorityRequest.ofInvitation(info).urgency(),
                groupCalls.callOf(group).isPresent(),
                groupCalls.context.site()::attributes,
                groupCalls.context.loop().now());
    }

    private CallType typeIn(GroupDefinition definition) {

        return groupCalls
                .callOf(definition.id())
                .map(call -> call.kind)
                .orElse(definition.kindBegunBy(joinRequest.invitation().info()))
                .type();
    }

    private void makeRoom() throws CallRefusedException {
        Optional<GroupCall> full = groupCalls
                .callOf(joinRequest.group())
                .filter(call -> !call.participants.hasRoomFor(joinRequest.user()));
        if (full.isEmpty()) {
            affiliate();
            return;
        }
        context.policies().ask(() -> preemptionQuestion(full.get()), procedure.await(chosen -> {
            preempted = chosen;
            require(chosen.isPresent(), 486, McpttWarning.TOO_MANY_PARTICIPANTS);
            affiliate();
        }));
    }

    /** A caller who still waits for the 200 cannot be pre-empted, because that would end the call. */
    private PreemptionQuestion preemptionQuestion(GroupCall call) {
        List<UserId> candidates = call.participants.users().stream()
                .filter(user ->
                        call.setup().isEmpty() || !user.equals(call.log().caller()))
                .toList();
        Map<UserId, Integer> priorities = new HashMap<>();
        Stream.concat(candidates.stream(), Stream.of(joinRequest.user()))
                .forEach(user -> priorities.put(
                        user,
                        groupCalls
                                .calls
                                .participant(Optional.of(call.group), user)
                                .floorPriority()));
        return new PreemptionQuestion(
                call.group,
                joinRequest.user(),
                joinRequest.priority().urgency(),
                candidates,
                priorities,
                context.site()::attributes,
                context.loop().now());
    }

    /** The state may have changed while the policies answered, so each step from here repeats the checks. */
    private void affiliate() throws CallRefusedException {
        GroupInviteChecks.Passed passed = checks.run();
        if (!passed.unaffiliated()) {
            enter(passed);
            return;
        }
        OwnedGroups.AffiliatingClient affiliating = new OwnedGroups.AffiliatingClient(
                joinRequest.group(), joinRequest.user(), joinRequest.client().orElseThrow());
        groupCalls.affiliatingClients.add(affiliating);
        procedure.onFailure(() -> groupCalls.affiliatingClients.remove(affiliating));
        groupCalls.owned.affiliate(
                procedure, affiliating, joinRequest.priority().urgency() == Urgency.EMERGENCY, () -> {
                    groupCalls.affiliatingClients.remove(affiliating);
                    enter(checks.run());
                });
    }

    private void enter(GroupInviteChecks.Passed passed) throws CallRefusedException {
        PriorityGrant grant = passed.grant();
        Participant participant = groupCalls.calls.caller(
                Optional.of(joinRequest.group()),
                joinRequest.content(),
                floorPriority,
                grant.request().urgency());
        Optional<GroupCall> running = groupCalls.callOf(joinRequest.group());
        if (running.isEmpty()) {
            GroupCall call = new GroupCall(groupCalls, passed.definition(), joinRequest.content());
            CallParty caller = call.membership.admit(joinRequest, call.firstLeg(participant, joinRequest.content()));
            call.begin();
            new GroupCallEntry(call, groupCalls.priorities, joinRequest, caller, grant).start();
            return;
        }
        GroupCall call = running.get();
        boolean room = call.participants.hasRoomFor(joinRequest.user());
        require(
                room || preempted.filter(call.participants::involves).isPresent(),
                486,
                McpttWarning.TOO_MANY_PARTICIPANTS);
        MediaLeg media = present(
                call.media.answer(participant, joinRequest.content().sdp().orElseThrow()));
        preempted.filter(user -> !room).ifPresent(call.membership::preempt);
        new GroupCallEntry(call, groupCalls.priorities, joinRequest, call.membership.admit(joinRequest, media), grant)
                .join();
    }
}
