package org.callsign.events.publication;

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

/** An owner's entries, in memory and in the store. */
final class OwnerEntries {
    private final Table<OwnerEntry> table;
    private final Map<Uri, Map<UserId, OwnerEntry>> byTarget = new HashMap<>();
    private final Map<String, OwnerEntry> byTagStem = new HashMap<>();
    private final Map<UserId, List<Uri>> byUser = new HashMap<>();
    private long newest;

    OwnerEntries(Table<OwnerEntry> table) {
        this.table = table;
        table.keyedBy(OwnerEntries::key).load().stream()
                .sorted(Comparator.comparingLong(OwnerEntry::seniority))
                .forEach(this::remember);
    }

    Optional<OwnerEntry> of(Uri target, UserId user) {
        return Optional.ofNullable(byTarget.getOrDefault(target, Map.of()).get(user));
    }

    /** The oldest first. */
    List<OwnerEntry> of(Uri target) {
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

    Optional<OwnerEntry> tagged(EntityTag presented) {
        return Optional.ofNullable(byTagStem.get(presented.stem()))
                .filter(entry -> entry.tag().orElseThrow().matches(presented));
    }

    long nextSeniority() {
        return newest + 1;
    }

    void put(OwnerEntry entry) {
        remember(entry);
        table.put(key(entry), entry);
    }

    void remove(OwnerEntry entry) {
        byTarget.computeIfPresent(entry.target(), (target, users) -> {
            users.remove(entry.user());
            return users.isEmpty() ? null : users;
        });
        byUser.computeIfPresent(
                entry.user(), (user, targets) -> targets.remove(entry.target()) && targets.isEmpty() ? null : targets);
        forgetTag(entry);
        table.remove(key(entry));
    }

    private void remember(OwnerEntry entry) {
        OwnerEntry earlier = byTarget.computeIfAbsent(entry.target(), target -> new LinkedHashMap<>())
                .put(entry.user(), entry);
        if (earlier == null) {
            byUser.computeIfAbsent(entry.user(), user -> new ArrayList<>(2)).add(entry.target());
        } else {
            forgetTag(earlier);
        }
        entry.tag().ifPresent(tag -> byTagStem.put(tag.stem(), entry));
        newest = Math.max(newest, entry.seniority());
    }

    private void forgetTag(OwnerEntry entry) {
        entry.tag().ifPresent(tag -> byTagStem.remove(tag.stem()));
    }

    private static String key(OwnerEntry entry) {
        return entry.target().canonical() + " " + entry.user().uri().canonical();
    }
}
