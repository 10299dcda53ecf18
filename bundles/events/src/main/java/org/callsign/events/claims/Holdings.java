package org.callsign.events.claims;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.EntityTag;
import org.callsign.kernel.Table;

/** All that an owner holds, in memory and in the store. */
final class Holdings {
    private final Table<Holding> table;
    private final Map<Uri, Map<UserId, Holding>> byTarget = new HashMap<>();
    private final Map<String, Holding> byTagStem = new HashMap<>();
    private final Map<UserId, List<Uri>> byUser = new HashMap<>();
    private long newest;

    Holdings(Table<Holding> table) {
        this.table = table;
        table.keyedBy(Holdings::key).load().stream()
                .sorted(Comparator.comparingLong(Holding::seniority))
                .forEach(this::remember);
    }

    Optional<Holding> of(Uri target, UserId user) {
        return Optional.ofNullable(byTarget.getOrDefault(target, Map.of()).get(user));
    }

    /** The longest-standing first. */
    List<Holding> of(Uri target) {
        return List.copyOf(byTarget.getOrDefault(target, Map.of()).values());
    }

    int count(Uri target) {
        return byTarget.getOrDefault(target, Map.of()).size();
    }

    List<Uri> targets(UserId user) {
        return List.copyOf(byUser.getOrDefault(user, List.of()));
    }

    List<Uri> targets() {
        return List.copyOf(byTarget.keySet());
    }

    Optional<Holding> tagged(EntityTag presented) {
        return Optional.ofNullable(byTagStem.get(presented.stem()))
                .filter(holding -> holding.tag().orElseThrow().honours(presented));
    }

    long nextSeniority() {
        return newest + 1;
    }

    void put(Holding holding) {
        remember(holding);
        table.put(key(holding), holding);
    }

    void remove(Holding holding) {
        byTarget.computeIfPresent(holding.target(), (target, users) -> {
            users.remove(holding.user());
            return users.isEmpty() ? null : users;
        });
        byUser.computeIfPresent(
                holding.user(),
                (user, targets) -> targets.remove(holding.target()) && targets.isEmpty() ? null : targets);
        forgetTag(holding);
        table.remove(key(holding));
    }

    private void remember(Holding holding) {
        Holding earlier = byTarget.computeIfAbsent(holding.target(), target -> new LinkedHashMap<>())
                .put(holding.user(), holding);
        if (earlier == null) {
            byUser.computeIfAbsent(holding.user(), user -> new ArrayList<>(2)).add(holding.target());
        } else {
            forgetTag(earlier);
        }
        holding.tag().ifPresent(tag -> byTagStem.put(tag.stem(), holding));
        newest = Math.max(newest, holding.seniority());
    }

    private void forgetTag(Holding holding) {
        holding.tag().ifPresent(tag -> byTagStem.remove(tag.stem()));
    }

    private static String key(Holding holding) {
        return holding.target().canonical() + " " + holding.user().uri().canonical();
    }
}
