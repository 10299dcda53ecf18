package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.require;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.CallType;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.codec.Presence;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.call.GroupActivity;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.GroupSessionListener;
import org.callsign.sip.McpttWarning;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** The calls of the groups owned here: at most one a group. They follow the affiliations and the site. */
public final class GroupCalls {
    final CallContext context;
    final ControlledCalls calls;
    final GroupPriorityChanges priorities;
    final GroupCallStore store;

    /** The clients whose own INVITE is making them affiliated, and who need no invitation for that. */
    final Set<AffiliatingClient> affiliatingClients = new HashSet<>();

    private final Map<GroupId, GroupCall> byGroup = new LinkedHashMap<>();
    private final Map<String, GroupCall> byToken = new HashMap<>();
    private final Consumer<GroupId> ended;

    record AffiliatingClient(GroupId group, UserId user, ClientId client) {}

    /**
     * Reads the store, so it is called off the loop.
     *
     * @param ended hears when a group's call is over
     */
    public GroupCalls(CallContext context, ControlledCalls calls, Consumer<GroupId> ended) {
        this.context = context;
        this.calls = calls;
        this.ended = ended;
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
                call.filter(running -> running.type() == CallType.BROADCAST).map(GroupCall::shownGroup));
    }

    /** Late entry (TS 24.379 10.1.1.4.6), and removal on de-affiliation (10.1.1.4.4.3). */
    public void affiliationChanged(GroupId group, UserId user, Set<ClientId> before, Set<ClientId> after) {
        callOf(group).ifPresent(call -> {
            for (ClientId client : after) {
                if (!before.contains(client)
                        && !affiliatingClients.contains(new AffiliatingClient(group, user, client))) {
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

    /** The document of a group that this server owns. */
    Optional<Group> document(GroupId group) {
        return context.site()
                .group(group)
                .filter(entry -> context.site().peerServing(group.uri()).isEmpty());
    }

    /** The temporary group that a group is part of, by its call or else by the site. */
    Optional<GroupId> temporaryGroupOf(GroupId group) {
        return callOf(group)
                .flatMap(call -> call.temporaryGroupLeg.temporaryGroup())
                .or(() -> context.site().temporaryGroupOf(group).map(Group::id));
    }

    /** The preferred codecs, for the check that comes before that of the document. */
    List<String> encodings(GroupId group) {
        return document(group)
                .map(known -> known.settings().preferredVoiceEncodings())
                .orElse(List.of());
    }

    List<UserId> affiliated(GroupId group) {
        return context.optionalServices()
                .ownedAffiliations()
                .map(owned -> owned.users(group))
                .orElse(List.of());
    }

    Set<ClientId> clients(GroupId group, UserId user) {
        return context.optionalServices()
                .ownedAffiliations()
                .map(owned -> owned.clients(group, user))
                .orElse(Set.of());
    }

    /** 9.2.2.3.7. */
    void affiliate(CallProcedure procedure, AffiliatingClient affiliating, boolean emergency, CallProcedure.Step next)
            throws CallRefusedException {
        OwnedAffiliations owned = context.ownedAffiliations();
        owned.affiliate(
                affiliating.group(),
                affiliating.user(),
                affiliating.client(),
                emergency,
                procedure.await(affiliated -> {
                    require(affiliated, 403, McpttWarning.NOT_AFFILIATED);
                    next.run();
                }));
    }

    void begun(GroupCall call) {
        byGroup.put(call.group, call);
        byToken.put(SessionIdentities.token(call.identity), call);
        calls.begun(call, store.calls.newEntry(call::stored, call.media::close));
        activityChanged(call.group);
    }

    void ended(GroupCall call) {
        byGroup.remove(call.group);
        byToken.remove(SessionIdentities.token(call.identity));
        calls.ended(call);
        ended.accept(call.group);
        tell(listener -> listener.ended(call.session));
        activityChanged(call.group);
    }

    /** Calls each listener in its own step, so that a listener that throws harms no call. */
    void tell(Consumer<GroupSessionListener> event) {
        context.optionalServices()
                .sessionListeners()
                .forEach(listener -> context.loop().execute(() -> event.accept(listener)));
    }

    void activityChanged(GroupId group) {
        context.optionalServices()
                .activityListeners()
                .forEach(listener -> context.loop().execute(() -> listener.activityChanged(group)));
    }
}
