package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.LegContent;
import org.callsign.call.priority.GroupEmergencies;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.Talker;
import org.callsign.ports.policy.EmergencyCancellationQuestion;
import org.callsign.sip.McpttHeaders;

/**
 * Changes a group's priority state, and notifies its call and its affiliated members (TS 24.379 6.3.3.1.6 to
 * 6.3.3.1.16).
 */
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

    /** Cancels a group's priority state, for an operator or when TNG2 expires. Returns whether it had one. */
    public boolean cancel(GroupId group) {
        Urgency before = states.of(group);
        PriorityRequest.Kind kind =
                before == Urgency.EMERGENCY ? PriorityRequest.Kind.CANCEL_EMERGENCY : PriorityRequest.Kind.CANCEL_PERIL;
        apply(group, new PriorityRequest(kind, PriorityRequest.Alert.NONE), LegContent.EMPTY, Optional.empty());
        return before != Urgency.NORMAL;
    }

    /** Asks the policies who may cancel an emergency. Nobody may while another user who raised it is talking. */
    void mayCancel(
            CallProcedure procedure,
            GroupId group,
            UserId user,
            PriorityPermissions permissions,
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
                                    .filter(call -> call.kind.talkerPreventsCancellation())
                                    .flatMap(GroupCall::talker)
                                    .flatMap(Talker::user)
                                    .filter(talker -> !talker.equals(user)
                                            && states.raisedBy(group).contains(talker))
                                    .isPresent();
                            next.accept(permissions.withCancelEmergency(
                                    verdict.permits(permissions.cancelEmergency()) && !anotherTalks));
                        }));
    }

    /** Carries out a granted request on the state that this server keeps for the group. */
    void apply(GroupId group, PriorityRequest granted, LegContent request, Optional<CallConnection> sender) {
        PriorityNotification notification = PriorityNotification.of(context.site(), states.of(group), granted, request);
        if (record(group, notification)) {
            distribute(
                    group,
                    groupCalls.callOf(group).filter(call -> !call.temporaryGroupLeg.merged()),
                    notification,
                    sender);
        }
    }

    /** A merged call's state belongs to the temporary group. A raise applies here at once, and is forwarded to it. */
    void applyInCall(GroupCall call, PriorityRequest granted, LegContent request, CallConnection sender) {
        if (!call.temporaryGroupLeg.merged()) {
            apply(call.group, granted, request, Optional.of(sender));
            return;
        }
        follow(call, granted, request, Optional.of(sender));
        if (granted.raises()) {
            call.temporaryGroupLeg.forward(granted, request, answer -> {});
        }
    }

    /** Applies the temporary group's state to a merged call. A cancellation also clears the group's own state. */
    void follow(GroupCall call, PriorityRequest change, LegContent request, Optional<CallConnection> sender) {
        PriorityNotification notification = PriorityNotification.of(context.site(), call.urgency(), change, request);
        if (notification.changesState()) {
            if (!change.raises()) {
                record(call.group, PriorityNotification.of(context.site(), states.of(call.group), change, request));
            }
            distribute(call.group, Optional.of(call), notification, sender);
        }
    }

    /** What the first invitations of a call say: the request that began it, or else the state that it is in. */
    static PriorityNotification initialNotification(GroupCall call, PriorityRequest granted, LegContent request) {
        return granted.urgency().compareTo(call.urgency()) >= 0 && granted.raises()
                ? PriorityNotification.of(call.context.site(), call.urgency(), granted, request)
                : call.currentPriority();
    }

    /** Carries out the request that begins a call, of which the members learn by being invited. */
    PriorityNotification open(GroupCall call, PriorityRequest granted, LegContent request) {
        PriorityNotification initial = initialNotification(call, granted, request);
        record(call.group, initial);
        call.urgency(initial.urgency());
        return initial;
    }

    /** Stores a change without notifying the members, and returns whether they need to be notified. */
    boolean record(GroupId group, PriorityNotification notification) {
        if (notification.changesState()) {
            groupCalls.listeners.activityChanged(group);
        }
        return states.apply(group, notification);
    }

    private void distribute(
            GroupId group,
            Optional<GroupCall> call,
            PriorityNotification notification,
            Optional<CallConnection> sender) {
        Optional<GroupCall> changed = call.filter(running -> notification.changesState());
        changed.ifPresent(running -> {
            sender.ifPresent(CallConnection::dropReinvite);
            running.announce(notification, sender);
            if (running.kind.invitesOnPriorityChange(notification.request())) {
                running.inviteAbsent(notification);
            }
        });
        LegContent message = notification.content().with(McpttHeaders.ACCEPT_CONTACT);
        for (GroupId constituent : groupCalls
                .owned
                .definition(group)
                .map(GroupDefinition::constituents)
                .orElse(List.of())) {
            if (changed.filter(running -> running.constituents.involves(constituent))
                    .isEmpty()) {
                McpttInfo info =
                        message.info().with(REQUEST_URI, constituent.uri()).with(CALLING_GROUP_ID, group);
                context.functions().controlling(constituent).message(message.with(info), answer -> {});
            }
        }
        notifyMembers(
                group,
                call.map(GroupCall::shownGroup).orElse(group),
                message,
                user -> changed.filter(running -> running.participants.involves(user))
                        .isPresent());
    }

    /** 6.3.3.1.11: a MESSAGE to each affiliated member but the one who acted, and those who know already. */
    void notifyMembers(GroupId group, GroupId shown, LegContent message, Predicate<UserId> knows) {
        McpttInfo info = message.info()
                .with(CALLING_GROUP_ID, shown)
                .withOptional(ASSOCIATED_GROUP_ID, Optional.of(group).filter(own -> !own.equals(shown)));
        for (UserId user : groupCalls.owned.affiliated(group)) {
            if (!knows.test(user) && !info.get(CALLING_USER_ID).equals(Optional.of(user))) {
                context.functions()
                        .terminating(user)
                        .message(message.with(info.with(REQUEST_URI, user.uri())), answer -> {});
            }
        }
    }
}
