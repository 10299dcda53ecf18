package org.callsign.call.priority;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Table;
import org.callsign.ports.call.PrivateEmergency;
import org.callsign.site.Site;

/** The pairs of users who are in the emergency private call state, which outlives their call (TS 24.379 11.1.1.4). */
public final class PrivateEmergencies {
    private final Table<Pair> table;
    private final Map<String, Pair> pairs = new LinkedHashMap<>();

    /** A stored row. */
    public record Pair(UserId initiator, UserId other) {}

    /** Reads the store, so it is called off the loop. */
    public PrivateEmergencies(Loop loop) {
        table = loop.table("private-emergencies", Pair.class).keyedBy(pair -> key(pair.initiator(), pair.other()));
        table.load().forEach(pair -> pairs.put(key(pair.initiator(), pair.other()), pair));
    }

    public Urgency between(UserId one, UserId other) {
        return pairs.containsKey(key(one, other)) ? Urgency.EMERGENCY : Urgency.NORMAL;
    }

    public List<PrivateEmergency> all() {
        return pairs.values().stream()
                .map(pair -> new PrivateEmergency(pair.initiator(), pair.other()))
                .toList();
    }

    /** A pair's state goes with either of its users. */
    public void forgetRemovedUsers(Site site) {
        for (Pair pair : List.copyOf(pairs.values())) {
            if (Stream.of(pair.initiator(), pair.other())
                    .anyMatch(user -> site.user(user).isEmpty()
                            && site.peerServing(user.uri()).isEmpty())) {
                end(pair.initiator(), pair.other());
            }
        }
    }

    public void begin(UserId initiator, UserId other) {
        Pair pair = new Pair(initiator, other);
        if (pairs.putIfAbsent(key(initiator, other), pair) == null) {
            table.put(key(initiator, other), pair);
        }
    }

    public void end(UserId one, UserId other) {
        if (pairs.remove(key(one, other)) != null) {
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
