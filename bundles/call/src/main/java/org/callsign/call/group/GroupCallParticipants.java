package org.callsign.call.group;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.controlling.StoredParty;
import org.callsign.call.leg.LegContent;
import org.callsign.call.persistence.CallTable;
import org.callsign.ports.call.GroupSession;

/** The clients in a group call, connected or still in set-up. A user with several clients counts once. */
final class GroupCallParticipants {
    private final GroupSession session;
    private final int limit;
    private final ControlledCalls calls;
    private final CallTable<StoredParty> table;
    private final GroupCallListeners listeners;
    private final Map<UserId, List<CallParty>> byUser = new LinkedHashMap<>();
    private final Map<UserId, GroupSession.Attendee> connected = new LinkedHashMap<>();

    GroupCallParticipants(
            GroupSession session,
            int limit,
            ControlledCalls calls,
            CallTable<StoredParty> table,
            GroupCallListeners listeners) {
        this.session = session;
        this.limit = limit;
        this.calls = calls;
        this.table = table;
        this.listeners = listeners;
    }

    int size() {
        return byUser.size();
    }

    int connectedCount() {
        return connected.size();
    }

    boolean involves(UserId user) {
        return byUser.containsKey(user);
    }

    boolean isConnected(UserId user) {
        return connected.containsKey(user);
    }

    boolean hasRoomFor(UserId user) {
        return involves(user) || size() < limit;
    }

    List<UserId> users() {
        return List.copyOf(byUser.keySet());
    }

    List<CallParty> of(UserId user) {
        return List.copyOf(byUser.getOrDefault(user, List.of()));
    }

    List<CallParty> parties() {
        return byUser.values().stream().flatMap(List::stream).toList();
    }

    List<GroupSession.Attendee> attendees() {
        return List.copyOf(connected.values());
    }

    void add(CallParty party) {
        byUser.computeIfAbsent(party.user(), none -> new ArrayList<>(1)).add(party);
    }

    void connect(CallParty party) {
        calls.joined(party);
        store(party);
    }

    void restore(CallParty party) {
        add(party);
        calls.add(party);
        store(party);
    }

    private void store(CallParty party) {
        party.connection().storeIn(table.newEntry(() -> Optional.of(party.stored())));
        updateAttendee(party.user());
    }

    void remove(CallParty party) {
        byUser.computeIfPresent(party.user(), (user, own) -> own.remove(party) && own.isEmpty() ? null : own);
        calls.left(party);
        updateAttendee(party.user());
    }

    /** Brings a user's entry up to date, and tells the listeners if it has changed. */
    void updateAttendee(UserId user) {
        List<CallParty> own = of(user).stream()
                .filter(party -> party.connection().established())
                .toList();
        GroupSession.Attendee entry = new GroupSession.Attendee(
                user, own.stream().flatMap(party -> party.alias().stream()).findFirst());
        if (own.isEmpty()) {
            if (connected.remove(user) != null) {
                listeners.tell(listener -> listener.left(session, user));
            }
        } else if (!entry.equals(connected.put(user, entry))) {
            listeners.tell(listener -> listener.joined(session, entry));
        }
    }

    void releaseAll(LegContent releaseContent) {
        for (CallParty party : parties()) {
            party.connection().release(releaseContent);
            calls.left(party);
        }
        byUser.clear();
        connected.clear();
    }
}
