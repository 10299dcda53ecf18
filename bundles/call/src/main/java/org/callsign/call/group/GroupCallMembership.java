package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_GROUP_ID;
import static org.callsign.codec.McpttInfo.CLIENT_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.controlling.StoredParty;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.sip.SipResponse;

/** Admits, invites and removes the clients of a group call. */
final class GroupCallMembership {
    static final Duration RINGING_TIMEOUT = Duration.ofSeconds(60);

    private final GroupCall call;
    private final CallContext context;
    private final OwnedGroups owned;
    private final ControlledCalls calls;
    private final GroupCallParticipants participants;

    GroupCallMembership(GroupCall call, OwnedGroups owned, ControlledCalls calls) {
        this.call = call;
        this.owned = owned;
        this.calls = calls;
        context = call.context;
        participants = call.participants;
    }

    /** Takes in a client that has sent an INVITE, in place of any leg that it had. It is not answered yet. */
    CallParty admit(JoinRequest joinRequest, MediaLeg media) {
        CallConnection connection = new CallConnection(context.loop(), joinRequest.leg(), media);
        CallParty party =
                new CallParty(call.log(), joinRequest.user(), joinRequest.client(), joinRequest.alias(), connection);
        List<CallParty> earlier = participants.of(party.user());
        calls.arriving(party);
        participants.add(party);
        connection.listen(new PartyListener(party));
        for (CallParty stale : earlier) {
            if (stale.client().isPresent() && stale.client().equals(party.client())) {
                if (call.setup().filter(setup -> setup.isFor(stale)).isPresent()) {
                    call.setup(Optional.empty());
                }
                stale.connection().release(LegContent.EMPTY);
                context.loop().execute(() -> participants.remove(stale));
            }
        }
        return party;
    }

    void restore(StoredParty row, CallRestoration restoration) throws UnrestorableCallException {
        CallParty party = new CallParty(call.log(), row, GroupCallStore.reopen(call, row.connection(), restoration));
        party.connection().listen(new PartyListener(party));
        participants.restore(party);
    }

    void accept(CallParty party, LegResponse success, PriorityGrant grant) {
        if (!party.connection().leg().over()) {
            party.connection().accept(success, grant);
            participants.connect(party);
        }
    }

    /** TS 24.379 6.3.5.5: invites the affiliated members, the required ones first. */
    UninvitedMembers inviteAbsent(PriorityNotification notification) {
        Optional<GroupDefinition> definition = call.definition();
        Map<Boolean, List<UserId>> byRequired = owned.affiliated(call.group).stream()
                .filter(user -> !participants.involves(user))
                .collect(Collectors.partitioningBy(user -> isRequired(definition, user)));
        LegContent content = notification.onto(call.template);
        List<UserId> withoutPorts = new ArrayList<>();
        for (boolean required : List.of(true, false)) {
            for (UserId user : byRequired.getOrDefault(required, List.of())) {
                if (!participants.hasRoomFor(user)) {
                    return new UninvitedMembers(true, withoutPorts);
                }
                owned.clients(call.group, user).forEach(client -> invite(user, client, content));
                if (!participants.involves(user)) {
                    withoutPorts.add(user);
                }
            }
        }
        return new UninvitedMembers(false, withoutPorts);
    }

    /** Late entry. The invitation leaves out the caller's location, which is out of date by now. */
    void inviteLate(UserId user, ClientId client) {
        boolean absent = participants.of(user).stream()
                .allMatch(party ->
                        party.client().filter(other -> !other.equals(client)).isPresent());
        if (call.kind.hasLateEntry() && absent && participants.hasRoomFor(user)) {
            invite(user, client, call.currentPriority().onto(call.template.withoutLocation()));
        }
    }

    /** The required members who have been invited and have not answered, or for whom there was no port. */
    Set<UserId> requiredAndAbsent(UninvitedMembers uninvited) {
        Optional<GroupDefinition> definition = call.definition();
        return Stream.concat(participants.users().stream(), uninvited.withoutPorts().stream())
                .filter(user -> isRequired(definition, user) && !participants.isConnected(user))
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Removes a user's clients that are no longer affiliated. */
    void removeDeaffiliated(UserId user, Set<ClientId> affiliated) {
        for (CallParty party : participants.of(user)) {
            if (!party.client().map(affiliated::contains).orElse(!affiliated.isEmpty())) {
                party.connection().release(LegContent.EMPTY);
                departed(party, LegContent.EMPTY);
            }
        }
        int minimum = call.kind.minimumAffiliated(call.settings);
        if (minimum > 0
                && !call.temporaryGroupLeg.exists()
                && owned.affiliated(call.group).size() < minimum) {
            call.release(LegContent.EMPTY);
        }
    }

    /** Removes a user to make room for another. */
    void preempt(UserId user) {
        for (CallParty party : participants.of(user)) {
            party.connection().release(LegContent.EMPTY);
            participants.remove(party);
        }
    }

    /** 10.1.1.4.1.1 and 6.3.4.1.2. The client ID says which of several clients is meant. */
    private void invite(UserId user, ClientId client, LegContent template) {
        NegotiationOutcome<MediaLeg> media = call.media.offer(calls.participant(Optional.of(call.group), user));
        if (media.refusal().isPresent()) {
            return;
        }
        McpttInfo info = template.info()
                .with(REQUEST_URI, user.uri())
                .with(CALLING_GROUP_ID, call.shownGroup())
                .withOptional(
                        ASSOCIATED_GROUP_ID,
                        call.temporaryGroupLeg.temporaryGroup().map(temporary -> call.group));
        LegContent content =
                template.with(owned.clients(call.group, user).size() > 1 ? info.with(CLIENT_ID, client) : info);
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        CallConnection connection = new CallConnection(context.loop(), pair.inviting(), media.orElseThrow());
        CallParty party = new CallParty(call.log(), user, Optional.of(client), Optional.empty(), connection);
        participants.add(party);
        connection.ringFor(RINGING_TIMEOUT, new PartyListener(party));
        calls.offerTo(
                party,
                offer -> context.functions()
                        .terminating(user)
                        .invite(LegInvitation.from(call.identity, content.withOwn(offer)), pair.invited()));
    }

    private void departed(CallParty party, LegContent releaseContent) {
        boolean wasConnected = party.connection().established();
        participants.remove(party);
        boolean initiatorLeft = wasConnected
                && party.user().equals(call.log().caller())
                && !participants.isConnected(party.user())
                && !call.temporaryGroupLeg.merged();

        if ((initiatorLeft && call.kind.endsWhenInitiatorLeaves(call.settings))
                || call.setup().filter(setup -> setup.isFor(party)).isPresent()) {
            call.release(releaseContent);
        } else {
            call.review(wasConnected, releaseContent);
        }
    }

    private static boolean isRequired(Optional<GroupDefinition> definition, UserId user) {
        return definition.filter(group -> group.isRequired(user)).isPresent();
    }

    private final class PartyListener implements CallConnection.Owner {
        private final CallParty party;

        PartyListener(CallParty party) {
            this.party = party;
        }

        @Override
        public void accepted(LegResponse acceptance) {
            party.connection().media().connect();
            participants.connect(party);
            call.setup().ifPresent(setup -> setup.answered(party.user(), acceptance));
        }

        @Override
        public void failed(SipResponse refusal) {
            participants.remove(party);
            call.setup().ifPresent(setup -> setup.refused(party.user(), refusal));
            call.review(false);
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            call.modified(party.connection(), party.withCallingUser(offer), reply);
        }

        @Override
        public void left(LegContent releaseContent) {
            if (party.connection().established()
                    || call.setup().filter(setup -> setup.isFor(party)).isPresent()) {
                departed(party, LegContent.EMPTY.with(releaseContent.body()));
            } else {
                failed(SipResponse.of(480));
            }
        }
    }
}
