package org.callsign.codec;

import java.util.Optional;
import java.util.Set;

/**
 * What a presence subscriber wants to hear about (TS 24.379 9.3.2.2, 9A.3.2.2).
 *
 * @param tupleId the client, user or alias that the filter names
 * @param items the group dynamic data that it names; empty if it names none
 */
public record SimpleFilter(Presence.Kind kind, Optional<String> tupleId, Set<Item> items) implements BodyPart {
    public static final String MEDIA_TYPE = "application/simple-filter+xml";

    /** An item of group dynamic data. */
    public enum Item {
        GROUP_STATUS,
        BROADCAST_ALIAS,
        REGROUP_ALIAS,
        CALL_ONGOING,
        AFFILIATED_USERS
    }

    public SimpleFilter {
        items = Set.copyOf(items);
    }

    /** The filter for one client, user or alias. */
    public static SimpleFilter ofTuple(Presence.Kind kind, String id) {
        return new SimpleFilter(kind, Optional.of(id), Set.of());
    }

    /** The filter for group dynamic data. */
    public static SimpleFilter ofItems(Set<Item> items) {
        return new SimpleFilter(Presence.Kind.AFFILIATION, Optional.empty(), items);
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    /** Whether to send this item: a filter that names none wants them all. */
    public boolean wants(Item item) {
        return items.isEmpty() || items.contains(item);
    }
}
