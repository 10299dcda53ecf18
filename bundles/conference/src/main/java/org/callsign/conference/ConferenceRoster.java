package org.callsign.conference;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceElement;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.ConferenceInfo.User;

/**
 * Who is in a call at one moment. It never changes, and all subscribers share it and the pieces that it is cut into.
 * Two rosters are equal only if they are the same object; {@link #listsTheSameAs} compares their content.
 */
final class ConferenceRoster {
    /** The bytes of users that a NOTIFY holds in a datagram, leaving room for its headers. */
    private static final int DATAGRAM_BYTES = 56_000;

    /** The same on a connection: half of the largest message that Callsign reads. */
    private static final int STREAM_BYTES = 500_000;

    /** More than any real user takes. */
    private static final int SLACK = ConferenceInfo.KEPT_BYTES;

    /** The XML around a user and its endpoint, and around an alias or a role, at most. */
    private static final int USER_MARKUP = 110;

    private static final int ITEM_MARKUP = 70;

    private final Map<UserId, User> byId = new LinkedHashMap<>();
    private final List<User> users;
    private final Optional<GroupId> entity;
    private final List<ConferenceElement> details;
    private final long bytes;
    private final Map<Boolean, List<List<User>>> pieces = new HashMap<>();
    private final Map<ConferenceRoster, List<List<User>>> changes = new WeakHashMap<>();

    /** Of several entries for one user, the first counts. */
    ConferenceRoster(List<User> entries) {
        this(entries, Optional.empty(), List.of());
    }

    /** All that a peer's document says. */
    ConferenceRoster(ConferenceInfo document) {
        this(document.users(), Optional.of(document.entity()), document.details());
    }

    private ConferenceRoster(List<User> entries, Optional<GroupId> entity, List<ConferenceElement> details) {
        this.entity = entity;
        this.details = details;
        for (User user : entries) {
            if (user.state() != ConferenceInfo.State.DELETED) {
                byId.putIfAbsent(user.id(), user);
            }
        }
        users = List.copyOf(byId.values());
        bytes = bytes(users);
    }

    List<User> users() {
        return users;
    }

    boolean listsTheSameAs(ConferenceRoster other) {
        return users.equals(other.users) && entity.equals(other.entity) && details.equals(other.details);
    }

    /**
     * A document with some of its users, or with changes to them.
     *
     * @param group the entity, unless a peer has named one
     */
    ConferenceInfo document(GroupId group, boolean full, long version, List<User> piece) {
        return new ConferenceInfo(
                entity.orElse(group),
                full ? ConferenceInfo.State.FULL : ConferenceInfo.State.PARTIAL,
                version,
                piece,
                full,
                details);
    }

    /** The most that its users take when written. */
    long size() {
        return bytes;
    }

    /** Whether it is cheap enough to send whole at each change. */
    boolean isSmall() {
        return bytes <= DATAGRAM_BYTES;
    }

    /** All of it: a full document and as many partial ones as the transport needs. */
    List<List<User>> pieces(boolean reliable) {
        return pieces.computeIfAbsent(reliable, stream -> cut(users, stream ? STREAM_BYTES : DATAGRAM_BYTES));
    }

    /** The partial documents, at least one, that turn an earlier roster into this one (RFC 4575 4.6). */
    List<List<User>> changesSince(ConferenceRoster earlier) {
        return changes.computeIfAbsent(
                earlier,
                known -> cut(
                        Stream.concat(
                                        known.users.stream()
                                                .filter(user -> !byId.containsKey(user.id()))
                                                .map(user -> User.deleted(user.id())),
                                        users.stream().filter(user -> !user.equals(known.byId.get(user.id()))))
                                .toList(),
                        DATAGRAM_BYTES));
    }

    /** Whether a document is as large as the pieces that have more behind them. RFC 4575 has no mark for that. */
    static boolean fillsAPiece(List<User> document) {
        long size = bytes(document);
        return IntStream.of(DATAGRAM_BYTES, STREAM_BYTES).anyMatch(limit -> size <= limit && size > limit - SLACK);
    }

    private static List<List<User>> cut(List<User> all, int limit) {
        List<List<User>> result = new ArrayList<>();
        int start = 0;
        long size = 0;
        for (int i = 0; i < all.size(); i++) {
            long next = bytes(all.get(i));
            if (size + next > limit && i > start) {
                result.add(List.copyOf(all.subList(start, i)));
                start = i;
                size = 0;
            }
            size += next;
        }
        result.add(List.copyOf(all.subList(start, all.size())));
        return result;
    }

    private static long bytes(List<User> users) {
        return users.stream().mapToLong(ConferenceRoster::bytes).sum();
    }

    /** An upper bound, as a body is written later and off the loop. */
    private static long bytes(User user) {
        if (user.original().isPresent()) {
            return user.original().get().size();
        }
        long size = USER_MARKUP + 2 * ConferenceElement.sizeOf(user.id().toString());
        size += user.alias()
                .map(alias -> ITEM_MARKUP + ConferenceElement.sizeOf(alias.toString()))
                .orElse(0L);
        for (String role : user.roles()) {
            size += ITEM_MARKUP + ConferenceElement.sizeOf(role);
        }
        return size;
    }
}
