package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.leg.LegContent;
import org.callsign.call.priority.GroupEmergencies;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.Talker;
import org.callsign.ports.policy.EmergencyCancellationQuestion;
import org.callsign.sip.McpttHeaders;
import org.callsign.site.Group;

/** Changes a group's priority state, and tells its call and its affiliated members (TS 24.379 6.3.3.1.6 to 6.3.3.1.16). */
public final class GroupPriorityChanges {
    final GroupEmergencies states;

    private final CallContext context;
    private final GroupCalls groupCalls;

    GroupPriorityChanges(CallContext context, GroupCalls groupCalls) {
        this.context = context;
        this.groupCalls = groupCalls;
        states = new GroupEmergencies(context, this::cancel);
    }

    /** Sets the timers of the stored states. */
    public void start() {
        states.start();
    }

    public Map<GroupId, Urgency> all() {
        return states.all();
    }

    /** Ends whichever state a group is in, on the operator's order or when TNG2 expires. Says whether there was one. */
    public boolean cancel(GroupId group) {
        Urgency before = states.of(group);
        PriorityRequest.Kind kind =
                before == Urgency.EMERGENCY ? PriorityRequest.Kind.CANCEL_EMERGENCY : PriorityRequest.Kind.CANCEL_PERIL;
        apply(group, new PriorityRequest(kind, PriorityRequest.Alert.NONE), LegContent.EMPTY, Optional.empty());
        return before != Urgency.NORMAL;
    }

    /** Local policy decides who may end an emergency; nobody may while another user who is in it talks. */
    void mayCancel(
            CallProcedure procedure,
            GroupId group,
            UserId user,
            PriorityPermissions priorityPermissions,
            CallProcedure.Continuation<PriorityPermissions> next) {
        context.policies()
                .ask(
                        () -> new EmergencyCancellationQuestion(
                                group,
                                user,
                                states.raisedBy(group).stream().findFirst(),
                                context.site()::attributes,
                                context.loop().now()),
                        procedure.await(verdict -> {
                            boolean anotherTalks = groupCalls
                                    .callOf(group)
                                    .filter(call -> call.type() != CallType.CHAT)
                                    .flatMap(GroupCall::talker)
                                    .flatMap(Talker::user)
                                    .filter(talker -> !talker.equals(user)
                                            && states.raisedBy(group).contains(talker))
                                    .isPresent();
                            next.accept(priorityPermissions.withCancelEmergency(
                                    verdict.permits(priorityPermissions.cancelEmergency()) && !anotherTalks));
                        }));
    }

    /** Carries out a granted request on the state that this server keeps for the group. */
    void apply(GroupId group, PriorityRequest granted, LegContent request, Optional<CallConnection> sender) {
        PriorityNotification priorityNotification =
                PriorityNotification.of(context.site(), states.of(group), granted, request);
        if (record(group, priorityNotification)) {
            spread(
                    group,
                    groupCalls.callOf(group).filter(call -> !call.upstream.merged()),
                    priorityNotification,
                    sender);
        }
    }

    /** The state of a merged call is the temporary group's, which a raise does not wait for. */
    void applyInCall(GroupCall call, PriorityRequest granted, LegContent request, CallConnection sender) {
        if (!call.upstream.merged()) {
            apply(call.group, granted, request, Optional.of(sender));
            return;
        }
        follow(call, granted, request, Optional.of(sender));
        if (granted.raises()) {
            call.upstream.forward(granted, request, answer -> {});
        }
    }

    /** Brings a merged call into the state that the temporary group's is in. A cancellation ends the group's own too. */
    void follow(GroupCall call, PriorityRequest change, LegContent request, Optional<CallConnection> sender) {
        PriorityNotification priorityNotification =
                PriorityNotification.of(context.site(), call.urgency(), change, request);
        if (priorityNotification.changesState()) {
            if (!change.raises()) {
                record(call.group, PriorityNotification.of(context.site(), states.of(call.group), change, request));
            }
            spread(call.group, Optional.of(call), priorityNotification, sender);
        }
    }

    /** What the first invitations of a call say: the request that began it, or else the state that it is in. */
    static PriorityNotification opening(GroupCall call, PriorityRequest granted, LegContent request) {
        return granted.urgency().compareTo(call.urgency()) >= 0 && granted.raises()
                ? PriorityNotification.of(call.context.site(), call.urgency(), granted, request)
                : call.standing();
    }

    /** Carries out the request that begins a call, of which the members learn by being invited. */
    PriorityNotification open(GroupCall call, PriorityRequest granted, LegContent request) {
        PriorityNotification opening = opening(call, granted, request);
        record(call.group, opening);
        call.urgency(opening.urgency());
        return opening;
    }

    /** Stores a change without telling any member, and says whether it is news. */
    boolean record(GroupId group, PriorityNotification priorityNotification) {
        if (priorityNotification.changesState()) {
            groupCalls.activityChanged(group);
        }
        return states.apply(group, priorityNotification);
    }

    private void spread(
            GroupId group,
            Optional<GroupCall> call,
            PriorityNotification priorityNotification,
            Optional<CallConnection> sender) {
        Optional<GroupCall> changed = call.filter(running -> priorityNotification.changesState());
        changed.ifPresent(running -> {
            sender.ifPresent(CallConnection::dropReinvite);
            running.announce(priorityNotification, sender);
            if (running.type() == CallType.CHAT
                    && priorityNotification.request().raises()) {
                running.inviteAbsent(priorityNotification);
            }
        });
        LegContent message = priorityNotification.content().with(McpttHeaders.ACCEPT_CONTACT);
        for (GroupId constituent :
                groupCalls.document(group).map(Group::constituents).orElse(List.of())) {
            if (changed.filter(running -> running.constituents.involves(constituent))
                    .isEmpty()) {
                McpttInfo info =
                        message.info().with(REQUEST_URI, constituent.uri()).with(CALLING_GROUP_ID, group);
                context.routes().controlling(constituent).message(message.with(info), answer -> {});
            }
        }
        notifyMembers(
                group,
                call.map(GroupCall::shownGroup).orElse(group),
                message,
                user -> changed.filter(running -> running.roster.involves(user)).isPresent());
    }

    /** 6.3.3.1.11: a MESSAGE to each affiliated member but the one who acted, and those who know already. */
    void notifyMembers(GroupId group, GroupId shown, LegContent message, Predicate<UserId> knows) {
        McpttInfo info = message.info()
                .with(CALLING_GROUP_ID, shown)
                .withOptional(ASSOCIATED_GROUP_ID, Optional.of(group).filter(own -> !own.equals(shown)));
        for (UserId user : groupCalls.affiliated(group)) {
            if (!knows.test(user) && !info.get(CALLING_USER_ID).equals(Optional.of(user))) {
                context.routes()
                        .terminating(user)
                        .message(message.with(info.with(REQUEST_URI, user.uri())), answer -> {});
            }
        }
    }
}
