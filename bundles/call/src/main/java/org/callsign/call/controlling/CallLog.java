package org.callsign.call.controlling;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.view.CallView;
import org.callsign.call.persistence.CallStoreEntry;
import org.callsign.kernel.Loop;
import org.callsign.ports.policy.EndedCall;

/** The facts of one call, for the operator's view and for its record. */
public final class CallLog {
    private final String id;
    private final CallType type;
    private final UserId caller;
    private final Optional<GroupId> group;
    private final Optional<AliasId> calledAlias;
    private final Instant started;
    private final Supplier<Instant> clock;
    private final Set<UserId> everyone = new LinkedHashSet<>();
    private Optional<Instant> answered = Optional.empty();
    private Urgency urgency = Urgency.NORMAL;
    private Urgency highest = Urgency.NORMAL;
    private CallStoreEntry storeEntry = CallStoreEntry.NONE;

    private record View(
            String id,
            CallType type,
            UserId caller,
            Optional<GroupId> group,
            Optional<AliasId> calledAlias,
            Urgency urgency,
            Instant started,
            List<UserId> participants)
            implements CallView.Call {}

    public CallLog(Loop loop, CallType type, UserId caller, Optional<GroupId> group, Optional<AliasId> calledAlias) {
        this.type = type;
        this.caller = caller;
        this.group = group;
        this.calledAlias = calledAlias;
        id = loop.token();
        started = loop.now();
        clock = runningFrom(started, loop);
    }

    public CallLog(Loop loop, StoredCallLog stored) {
        id = stored.id();
        type = stored.type();
        caller = stored.caller();
        group = stored.group();
        calledAlias = stored.calledAlias();
        started = stored.started();
        answered = Optional.of(stored.answered());
        urgency = stored.urgency();
        highest = stored.highest();
        everyone.addAll(stored.everyone());
        clock = runningFrom(Collections.max(List.of(loop.now(), stored.answered())), loop);
    }

    /** The record's times follow the monotonic clock, so that its durations hold when the date is set during the call. */
    private static Supplier<Instant> runningFrom(Instant date, Loop loop) {
        long nanos = loop.elapsedNanos();
        return () -> date.plusNanos(loop.elapsedNanos() - nanos);
    }

    /** None until the call is answered. */
    public Optional<StoredCallLog> stored() {
        return answered.map(time -> new StoredCallLog(
                id, type, caller, group, calledAlias, started, time, urgency, highest, List.copyOf(everyone)));
    }

    /** The call's entry in the store. */
    public CallStoreEntry storeEntry() {
        return storeEntry;
    }

    void storeIn(CallStoreEntry entry) {
        storeEntry = entry;
        storeEntry.changed();
    }

    public String id() {
        return id;
    }

    public CallType type() {
        return type;
    }

    public UserId caller() {
        return caller;
    }

    public Optional<GroupId> group() {
        return group;
    }

    public Urgency urgency() {
        return urgency;
    }

    public void urgency(Urgency value) {
        urgency = value;
        highest = Collections.max(List.of(highest, value));
        storeEntry.changed();
    }

    public void connected(UserId user) {
        everyone.add(user);
        answered = answered.or(() -> Optional.of(clock.get()));
        storeEntry.changed();
    }

    CallView.Call view(Collection<UserId> connected) {
        return new View(id, type, caller, group, calledAlias, urgency, started, callerFirst(connected));
    }

    EndedCall ended() {
        return new EndedCall(
                id, type, caller, group, calledAlias, highest, started, answered, clock.get(), callerFirst(everyone));
    }

    /** The caller was there first, although the 200 reaches them only after someone has answered. */
    private List<UserId> callerFirst(Collection<UserId> users) {
        return users.stream()
                .sorted(Comparator.comparing(user -> !user.equals(caller)))
                .toList();
    }
}
