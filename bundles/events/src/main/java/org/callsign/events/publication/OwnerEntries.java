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

/** All that an owner holds, in memory and in the store. */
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

    /** The longest-standing first. */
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
                .filter(ownerEntry -> ownerEntry.tag().orElseThrow().honours(presented));
    }

    long nextSeniority() {
        return newest + 1;
    }

    void put(OwnerEntry ownerEntry) {
        remember(ownerEntry);
        table.put(key(ownerEntry), ownerEntry);
    }

    void remove(OwnerEntry ownerEntry) {
        byTarget.computeIfPresent(ownerEntry.target(), (target, users) -> {
            users.remove(ownerEntry.user());
            return users.isEmpty() ? null : users;
        });
        byUser.computeIfPresent(
                ownerEntry.user(),
                (user, targets) -> targets.remove(ownerEntry.target()) && targets.isEmpty() ? null : targets);
        forgetTag(ownerEntry);
        table.remove(key(ownerEntry));
    }

    private void remember(OwnerEntry ownerEntry) {
        OwnerEntry earlier = byTarget.computeIfAbsent(ownerEntry.target(), target -> new LinkedHashMap<>())
                .put(ownerEntry.user(), ownerEntry);
        if (earlier == null) {
            byUser.computeIfAbsent(ownerEntry.user(), user -> new ArrayList<>(2))
                    .add(ownerEntry.target());
        } else {
            forgetTag(earlier);
        }
        ownerEntry.tag().ifPresent(tag -> byTagStem.put(tag.stem(), ownerEntry));
        newest = Math.max(newest, ownerEntry.seniority());
    }

    private void forgetTag(OwnerEntry ownerEntry) {
        ownerEntry.tag().ifPresent(tag -> byTagStem.remove(tag.stem()));
    }

    private static String key(OwnerEntry ownerEntry) {
        return ownerEntry.target().canonical() + " " + ownerEntry.user().uri().canonical();
    }
}
