package org.callsign.call.group;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.codec.Presence;
import org.callsign.ports.call.GroupActivity;
import org.callsign.ports.call.GroupSession;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** The calls of the groups owned here: at most one a group. They follow the affiliations and the site. */
public final class GroupCalls {
    final CallContext context;
    final ControlledCalls calls;
    final OwnedGroups owned;
    final GroupCallListeners listeners;
    final GroupPriorityChanges priorities;
    final GroupCallStore store;

    /** The clients whose own INVITE is making them affiliated, and who need no invitation for that. */
    final Set<OwnedGroups.AffiliatingClient> affiliatingClients = new HashSet<>();

    private final Map<GroupId, GroupCall> byGroup = new LinkedHashMap<>();
    private final Map<String, GroupCall> byToken = new HashMap<>();
    private final Consumer<GroupId> ended;

    /**
     * Reads the store, so it is called off the loop.
     *
     * @param ended hears when a group's call is over
     */
    public GroupCalls(CallContext context, ControlledCalls calls, Consumer<GroupId> ended) {
        this.context = context;
        this.calls = calls;
        this.ended = ended;
        owned = new OwnedGroups(context);
        listeners = new GroupCallListeners(context);
        priorities = new GroupPriorityChanges(context, this);
        store = new GroupCallStore(this, context.callStore());
    }

    /** Brings back the stored priority states and calls. */
    public void start(CallRestoration restoration) {
        priorities.start();
        store.restore(restoration);
    }

    public GroupPriorityChanges priorities() {
        return priorities;
    }

    public Optional<GroupSession> session(GroupId group) {
        return callOf(group).map(call -> call.session);
    }

    public Optional<GroupSession> session(Uri identity) {
        return callWith(identity).map(call -> call.session);
    }

    public GroupActivity activity(GroupId group) {
        Optional<GroupCall> call = callOf(group);
        Urgency urgency = call.map(GroupCall::urgency).orElseGet(() -> priorities.states.of(group));
        String status = urgency == Urgency.EMERGENCY ? Presence.GroupStatus.EMERGENCY : Presence.GroupStatus.IN_PERIL;
        Optional<UserId> modifiedBy = priorities.states.raisedBy(group).stream().findFirst();
        return new GroupActivity(
                call.isPresent(),
                urgency == Urgency.NORMAL
                        ? Optional.empty()
                        : Optional.of(new Presence.GroupStatus(status, modifiedBy)),
                call.filter(running -> running.kind.onlyInitiatorTalks()).map(GroupCall::shownGroup));
    }

    /** Late entry (TS 24.379 10.1.1.4.6), and removal on de-affiliation (10.1.1.4.4.3). */
    public void affiliationChanged(GroupId group, UserId user, Set<ClientId> before, Set<ClientId> after) {
        callOf(group).ifPresent(call -> {
            for (ClientId client : after) {
                if (!before.contains(client)
                        && !affiliatingClients.contains(new OwnedGroups.AffiliatingClient(group, user, client))) {
                    call.membership.inviteLate(user, client);
                }
            }
            if (!after.containsAll(before)) {
                call.membership.removeDeaffiliated(user, after);
            }
        });
    }

    public void siteChanged(Site before) {
        priorities.states.forgetRemovedGroups();
        List.copyOf(byGroup.values()).forEach(call -> call.siteChanged(before));
    }

    Optional<GroupCall> callOf(GroupId group) {
        return Optional.ofNullable(byGroup.get(group));
    }

    Optional<GroupCall> callWith(Uri identity) {
        return Optional.ofNullable(byToken.get(SessionIdentities.token(identity)));
    }

    /** The temporary group that a group is part of, by its call or else by the site. */
    Optional<GroupId> temporaryGroupOf(GroupId group) {
        return callOf(group)
                .flatMap(call -> call.temporaryGroupLeg.temporaryGroup())
                .or(() -> context.site().temporaryGroupOf(group).map(Group::id));
    }

    void begun(GroupCall call) {
        byGroup.put(call.group, call);
        byToken.put(SessionIdentities.token(call.identity), call);
        calls.begun(call, store.calls.newEntry(call::stored, call.media::close));
        listeners.activityChanged(call.group);
    }

    void ended(GroupCall call) {
        byGroup.remove(call.group);
        byToken.remove(SessionIdentities.token(call.identity));
        calls.ended(call);
        ended.accept(call.group);
        listeners.tell(listener -> listener.ended(call.session));
        listeners.activityChanged(call.group);
    }
}
