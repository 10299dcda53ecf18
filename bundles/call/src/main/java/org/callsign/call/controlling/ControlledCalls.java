package org.callsign.call.controlling;

import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.view.CallView;
import org.callsign.call.context.CallContext;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.LegContent;
import org.callsign.call.persistence.CallStoreEntry;
import org.callsign.codec.Sdp;
import org.callsign.kernel.MultiValueIndex;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.Participant;
import org.callsign.ports.policy.FloorPriorityQuestion;
import org.callsign.ports.policy.PendingQuestion;
import org.callsign.site.Compatibility;
import org.callsign.site.Site;

/** The calls controlled here and their connected parties, whose floor rights follow the policies and the aliases. */
public final class ControlledCalls {
    private final Map<String, ControlledCall> byId = new LinkedHashMap<>();
    private final MultiValueIndex<UserId, CallParty> byUser = new MultiValueIndex<>();
    private final Map<CallParty, PendingQuestion> questions = new LinkedHashMap<>();
    private final CallContext context;

    /** How often the policies or the site have changed. */
    private int revision;

    public ControlledCalls(CallContext context) {
        this.context = context;
    }

    public void begun(ControlledCall call, CallStoreEntry entry) {
        call.log().storeIn(entry);
        byId.put(call.log().id(), call);
    }

    public void ended(ControlledCall call) {
        call.log().storeEntry().drop();
        byId.remove(call.log().id());
        context.optionalServices()
                .announcements()
                .ifPresent(to -> to.callEnded(call.log().ended()));
    }

    /** Notes that a joining party got its floor priority from the policies that are in force now. */
    public void arriving(CallParty party) {
        party.revision = revision;
    }

    /**
     * Adds a party that has connected. While it waited, the policies may have changed or its alias been deactivated.
     */
    public void joined(CallParty party) {
        party.call().connected(party.user());
        add(party);
        if (party.revision != revision) {
            refreshFloorPriority(party);
        }
        reviewAliases(party);
    }

    /** Adds a connected party without further checks. A restored party's media already have its aliases. */
    public void add(CallParty party) {
        byUser.add(party.user(), party);
    }

    public void left(CallParty party) {
        byUser.remove(party.user(), party);
        withdrawQuestion(party);
    }

    public Optional<ControlledCall> withId(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    public List<CallView.Call> view() {
        return byId.values().stream()
                .map(call -> call.log().view(call.connected()))
                .toList();
    }

    public List<CallView.Call> view(UserId user) {
        return of(user).stream().map(call -> call.log().view(call.connected())).toList();
    }

    /** The calls in which a user is connected. */
    public List<ControlledCall> of(UserId user) {
        return byUser.get(user).stream()
                .flatMap(party -> withId(party.call().id()).stream())
                .distinct()
                .toList();
    }

    /** A user as a floor participant, with the floor priority that the site configures. */
    public Participant participant(Optional<GroupId> group, UserId user) {
        Compatibility compatibility = context.compatibilityOf(user);
        return group.flatMap(id -> GroupDefinition.inSite(context.site(), id))
                .flatMap(definition -> definition.member(user))
                .map(member -> Participant.member(member, compatibility))
                .orElseGet(() -> Participant.user(user, compatibility));
    }

    /** The sender of this INVITE as a floor participant. */
    public Participant caller(Optional<GroupId> group, LegContent invite, Optional<Integer> priority, Urgency urgency) {
        Participant configured =
                participant(group, invite.info().get(CALLING_USER_ID).orElseThrow());
        Participant caller = configured
                .withFloorPriority(priority.orElse(configured.floorPriority()))
                .withAnonymous(invite.says("Privacy", "id"))
                .withUrgency(urgency);
        return invite.info().get(FUNCTIONAL_ALIAS_URI).map(caller::withAlias).orElse(caller);
    }

    public FloorPriorityQuestion floorQuestion(
            CallType type, Optional<GroupId> group, UserId user, Optional<AliasId> alias, Urgency urgency) {
        int configured = participant(group, user).floorPriority();
        return new FloorPriorityQuestion(
                type,
                group,
                user,
                alias,
                urgency,
                configured,
                context.site()::attributes,
                context.loop().now());
    }

    /**
     * Asks the policies for a party's floor priority, then passes its SDP offer to {@code invite} unless it has left.
     */
    public void offerTo(CallParty party, Consumer<Sdp> invite) {
        arriving(party);
        MediaLeg media = party.connection().media();
        context.policies().ask(() -> floorQuestion(party), context.loop().<Optional<Integer>>reply(chosen -> {
            if (!party.connection().leg().over()) {
                setPriority(party, chosen);
                invite.accept(chosen.isPresent() ? media.reoffer() : media.sdp());
            }
        }));
    }

    /** The policies or the site have changed. */
    public void refreshFloorPriorities() {
        revision++;
        byUser.keys().forEach(user -> byUser.get(user).forEach(this::refreshFloorPriority));
    }

    /** The call function stops. */
    public void withdrawQuestions() {
        List.copyOf(questions.keySet()).forEach(this::withdrawQuestion);
    }

    /** A party keeps its priority until the policies give a real answer. */
    private void refreshFloorPriority(CallParty party) {
        withdrawQuestion(party);
        questions.put(
                party,
                context.policies()
                        .askAgain(
                                () -> floorQuestion(party),
                                context.loop().<Optional<Integer>>reply(chosen -> setPriority(party, chosen))));
    }

    private void withdrawQuestion(CallParty party) {
        Optional.ofNullable(questions.remove(party)).ifPresent(PendingQuestion::withdraw);
    }

    private FloorPriorityQuestion floorQuestion(CallParty party) {
        CallLog call = party.call();
        return floorQuestion(call.type(), call.group(), party.user(), party.alias(), call.urgency());
    }

    private void setPriority(CallParty party, Optional<Integer> chosen) {
        int configured = participant(party.call().group(), party.user()).floorPriority();
        party.connection().media().floorPriority(chosen.orElse(configured));
        party.connection().changed();
    }

    public void aliasesChanged(UserId user) {
        byUser.get(user).forEach(this::reviewAliases);
    }

    /** Catches up with what changed while the call function was stopped. */
    public void reviewAliases() {
        if (context.optionalServices().aliases().isPresent()) {
            byUser.keys().forEach(this::aliasesChanged);
        }
    }

    private void reviewAliases(CallParty party) {
        if (party.alias().filter(alias -> isDeactivated(party.user(), alias)).isPresent()) {
            party.dropAlias();
            withId(party.call().id()).ifPresent(call -> call.aliasDropped(party));
            refreshFloorPriority(party);
        }
        showAliases(party);
    }

    /** If peers own both the user and the alias, this server knows only what the INVITE said. */
    private boolean isDeactivated(UserId user, AliasId alias) {
        Site site = context.site();
        boolean known = site.peerServing(user.uri()).isEmpty()
                || site.peerServing(alias.uri()).isEmpty();
        return known
                && context.optionalServices().aliases().isPresent()
                && !context.aliasesOf(user).contains(alias);
    }

    private void showAliases(CallParty party) {
        Set<AliasId> active = new LinkedHashSet<>(context.aliasesOf(party.user()));
        party.alias().ifPresent(active::add);
        party.connection().media().aliases(active);
        party.connection().changed();
    }
}
