package org.callsign.call.priority;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Table;

/** The pairs of users who are in the emergency private call state, which outlives their call (TS 24.379 11.1.1.4). */
public final class PrivateEmergencies {
    private final Table<Pair> table;
    private final Set<String> pairs = new HashSet<>();

    /** A stored row. */
    public record Pair(UserId initiator, UserId other) {}

    /** Reads the store, so it is called off the loop. */
    public PrivateEmergencies(Loop loop) {
        table = loop.table("private-emergencies", Pair.class);
        table.load().forEach(pair -> pairs.add(key(pair.initiator(), pair.other())));
    }

    public Urgency between(UserId one, UserId other) {
        return pairs.contains(key(one, other)) ? Urgency.EMERGENCY : Urgency.NORMAL;
    }

    public void begin(UserId initiator, UserId other) {
        if (pairs.add(key(initiator, other))) {
            table.put(key(initiator, other), new Pair(initiator, other));
        }
    }

    public void end(UserId one, UserId other) {
        if (pairs.remove(key(one, other))) {
            table.remove(key(one, other));
        }
    }

    private static String key(UserId one, UserId other) {
        return Stream.of(one, other)
                .map(user -> user.uri().canonical())
                .sorted()
                .collect(joining(" "));
    }
}
