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
import org.callsign.api.CallType;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.controlling.StoredParty;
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
import org.callsign.site.Group;
import org.callsign.site.GroupMember;

/** How clients come into a group call, and go. */
final class GroupCallMembership {
    static final Duration RINGING = Duration.ofSeconds(60);

    private final GroupCall call;
    private final CallContext context;
    private final GroupCallParticipants roster;

    GroupCallMembership(GroupCall call) {
        this.call = call;
        context = call.context;
        roster = call.roster;
    }

    /** Takes in a client that has sent an INVITE, in place of any leg that it had. It is not answered yet. */
    CallParty admit(JoinRequest joinRequest, MediaLeg media) {
        CallConnection connection = new CallConnection(context.loop(), joinRequest.leg(), media);
        CallParty party =
                new CallParty(call.log(), joinRequest.user(), joinRequest.client(), joinRequest.alias(), connection);
        List<CallParty> earlier = roster.of(party.user());
        call.groups.calls.arriving(party);
        roster.add(party);
        connection.listen(new Signals(party));
        for (CallParty stale : earlier) {
            if (stale.client().isPresent() && stale.client().equals(party.client())) {
                if (call.setup().filter(setup -> setup.isFor(stale)).isPresent()) {
                    call.setup(Optional.empty());
                }
                stale.connection().release(LegContent.EMPTY);
                context.loop().execute(() -> roster.remove(stale));
            }
        }
        return party;
    }

    void restore(StoredParty row, CallRestoration restoration) throws UnrestorableCallException {
        CallParty party = new CallParty(call.log(), row, GroupCallStore.reopen(call, row.connection(), restoration));
        party.connection().listen(new Signals(party));
        roster.restore(party);
    }

    void accept(CallParty party, LegResponse success, PriorityGrant grant) {
        if (!party.connection().leg().over()) {
            party.connection().accept(success, grant);
            roster.connect(party);
        }
    }

    /** TS 24.379 6.3.5.5: the affiliated members, the required ones first. */
    UninvitedMembers inviteAbsent(PriorityNotification priorityNotification) {
        Optional<Group> document = call.groups.document(call.group);
        Map<Boolean, List<UserId>> byRequired = call.groups.affiliated(call.group).stream()
                .filter(user -> !roster.involves(user))
                .collect(Collectors.partitioningBy(user -> isRequired(document, user)));
        LegContent content = priorityNotification.onto(call.basis);
        List<UserId> withoutPorts = new ArrayList<>();
        for (boolean required : List.of(true, false)) {
            for (UserId user : byRequired.getOrDefault(required, List.of())) {
                if (!roster.hasRoomFor(user)) {
                    return new UninvitedMembers(true, withoutPorts);
                }
                call.groups.clients(call.group, user).forEach(client -> invite(user, client, content));
                if (!roster.involves(user)) {
                    withoutPorts.add(user);
                }
            }
        }
        return new UninvitedMembers(false, withoutPorts);
    }

    /** Where the caller was when the call began is of no use any more. */
    void inviteLate(UserId user, ClientId client) {
        boolean absent = roster.of(user).stream()
                .allMatch(party ->
                        party.client().filter(other -> !other.equals(client)).isPresent());
        if (call.type() != CallType.CHAT && absent && roster.hasRoomFor(user)) {
            invite(user, client, call.standing().onto(call.basis.withoutLocation()));
        }
    }

    /** The required members who have been invited and have not answered, or for whom there was no port. */
    Set<UserId> requiredAndAbsent(UninvitedMembers uninvited) {
        Optional<Group> document = call.groups.document(call.group);
        return Stream.concat(roster.users().stream(), uninvited.withoutPorts().stream())
                .filter(user -> isRequired(document, user) && !roster.isConnected(user))
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Removes a user's clients that are no longer affiliated. */
    void keepOnly(UserId user, Set<ClientId> affiliated) {
        for (CallParty party : roster.of(user)) {
            if (!party.client().map(affiliated::contains).orElse(!affiliated.isEmpty())) {
                party.connection().release(LegContent.EMPTY);
                gone(party, LegContent.EMPTY);
            }
        }
        int minimum = call.settings.minimumNumberOfAffiliatedMembers();
        if (minimum > 0
                && call.type() != CallType.CHAT
                && !call.upstream.engaged()
                && call.groups.affiliated(call.group).size() < minimum) {
            call.release(LegContent.EMPTY);
        }
    }

    /** Makes room for someone who is about to take the place. */
    void preempt(UserId user) {
        for (CallParty party : roster.of(user)) {
            party.connection().release(LegContent.EMPTY);
            roster.remove(party);
        }
    }

    /** 10.1.1.4.1.1 and 6.3.4.1.2. The client ID says which of several clients is meant. */
    private void invite(UserId user, ClientId client, LegContent basis) {
        NegotiationOutcome<MediaLeg> media =
                call.media.offer(call.groups.calls.participant(Optional.of(call.group), user));
        if (media.refusal().isPresent()) {
            return;
        }
        McpttInfo info = basis.info()
                .with(REQUEST_URI, user.uri())
                .with(CALLING_GROUP_ID, call.shownGroup())
                .withOptional(
                        ASSOCIATED_GROUP_ID, call.upstream.temporaryGroup().map(temporary -> call.group));
        LegContent content =
                basis.with(call.groups.clients(call.group, user).size() > 1 ? info.with(CLIENT_ID, client) : info);
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        CallConnection connection = new CallConnection(context.loop(), pair.inviting(), media.orElseThrow());
        CallParty party = new CallParty(call.log(), user, Optional.of(client), Optional.empty(), connection);
        roster.add(party);
        connection.ringFor(RINGING, new Signals(party));
        call.groups.calls.offerTo(
                party,
                offer -> context.routes()
                        .terminating(user)
                        .invite(LegInvitation.from(call.identity, content.withOwn(offer)), pair.invited()));
    }

    private void gone(CallParty party, LegContent farewell) {
        boolean wasConnected = party.connection().established();
        roster.remove(party);
        boolean initiatorLeft = wasConnected
                && party.user().equals(call.log().caller())
                && !roster.isConnected(party.user())
                && !call.upstream.merged();
        boolean endsWithInitiator = call.type() == CallType.BROADCAST
                || (call.type() == CallType.PREARRANGED && call.settings.releaseWhenInitiatorLeaves());
        if ((initiatorLeft && endsWithInitiator)
                || call.setup().filter(setup -> setup.isFor(party)).isPresent()) {
            call.release(farewell);
        } else {
            call.review(wasConnected, farewell);
        }
    }

    private static boolean isRequired(Optional<Group> document, UserId user) {
        return document.flatMap(group -> group.member(user))
                .filter(GroupMember::required)
                .isPresent();
    }

    private final class Signals implements CallConnection.Owner {
        private final CallParty party;

        Signals(CallParty party) {
            this.party = party;
        }

        @Override
        public void accepted(LegResponse acceptance) {
            party.connection().media().connect();
            roster.connect(party);
            call.setup().ifPresent(setup -> setup.answered(party.user(), acceptance));
        }

        @Override
        public void failed(SipResponse refusal) {
            roster.remove(party);
            call.setup().ifPresent(setup -> setup.refused(party.user(), refusal));
            call.review(false);
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            new GroupUpgrade(call, party.connection(), party.signed(offer), reply).run();
        }

        @Override
        public void left(LegContent farewell) {
            if (party.connection().established()
                    || call.setup().filter(setup -> setup.isFor(party)).isPresent()) {
                gone(party, LegContent.EMPTY.with(farewell.body()));
            } else {
                failed(SipResponse.of(480));
            }
        }
    }
}
