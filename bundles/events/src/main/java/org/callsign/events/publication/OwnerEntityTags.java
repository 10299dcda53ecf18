package org.callsign.events.publication;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.callsign.events.SubscriptionTarget;
import org.callsign.kernel.Table;

/** The entity tags of this server's publications at its peers (RFC 3903 4.1), in memory and in the store. */
final class OwnerEntityTags {
    private final Table<StoredEntityTag> table;
    private final Map<String, String> tags = new HashMap<>();

    record StoredEntityTag(String key, String tag) {}

    OwnerEntityTags(Table<StoredEntityTag> table) {
        this.table = table;
        table.keyedBy(StoredEntityTag::key).restore(row -> tags.put(row.key(), row.tag()));
    }

    Optional<String> of(SubscriptionTarget publication) {
        return Optional.ofNullable(tags.get(key(publication)));
    }

    void put(SubscriptionTarget publication, String tag) {
        String key = key(publication);
        tags.put(key, tag);
        table.put(key, new StoredEntityTag(key, tag));
    }

    void forget(SubscriptionTarget publication) {
        String key = key(publication);
        if (tags.remove(key) != null) {
            table.remove(key);
        }
    }

    private static String key(SubscriptionTarget publication) {
        return publication.resource().canonical() + " "
                + publication.subscriber().orElseThrow().uri().canonical();
    }
}
