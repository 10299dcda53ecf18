package org.callsign.call.participating;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallStoreEntry;
import org.callsign.call.persistence.CallTable;
import org.callsign.call.persistence.StoredSessionLink;
import org.callsign.kernel.MultiValueIndex;
import org.callsign.ports.call.SessionLink;

/**
 * Maps the session identities of group calls to those that clients are given (TS 24.379 4.5).
 *
 * <p>A peer may give each client its own identity (6.3.4.1.2), and never says when its call ends. A client that has
 * left may rejoin, so an identity stays valid until every user who was given it has been given several newer ones.
 */
public final class SessionIdentityMappings {
    /** How many identities of a peer's group one user holds, on all their clients. */
    private static final int HELD_PER_USER = 8;

    private final CallContext context;
    private final CallTable<StoredIdentity> callTable;
    private final Map<String, Mapping> byToken = new HashMap<>();
    private final Map<Target, Mapping> byTarget = new HashMap<>();
    private final Map<Holder, Deque<Mapping>> held = new HashMap<>();
    private final MultiValueIndex<GroupId, Mapping> stored = new MultiValueIndex<>();

    /**
     * A stored row: an identity that clients are shown for a group's call, while some client here is in that call.
     *
     * @param user who was shown it first, if it is a peer's
     */
    public record StoredIdentity(Uri shown, StoredSessionLink call, Optional<UserId> user) {
        String key() {
            return user.isPresent()
                    ? SessionIdentities.token(shown)
                    : call.group().uri().canonical();
        }
    }

    /** @param identity as text, because {@link Uri#equals} ignores what tells identities apart */
    private record Target(GroupId group, String identity) {
        static Target of(SessionLink call) {
            return new Target(call.group(), call.identity().toString());
        }
    }

    /** @param user none for a call on this server, which has one identity for all */
    private record Holder(GroupId group, Optional<UserId> user) {}

    private static final class Mapping {
        final StoredIdentity row;
        final SessionLink call;
        CallStoreEntry storeEntry = CallStoreEntry.NONE;
        int holders;

        Mapping(Uri shown, SessionLink call, Optional<UserId> user) {
            this.call = call;
            row = new StoredIdentity(shown, StoredSessionLink.of(call), user);
        }
    }

    /** Reads the store, so it is called off the loop. */
    SessionIdentityMappings(CallContext context) {
        this.context = context;
        callTable = context.callStore().table("call-identities", StoredIdentity.class, StoredIdentity::key);
    }

    /** Brings back the stored identities, and stores those again whose group still has clients here. */
    void restore(CallRestoration restoration, Predicate<GroupId> hasClients) {
        restoration.each(callTable.take(), row -> {
            hold(new Mapping(row.shown(), row.call().in(context.site()), row.user()), row.user());
            if (hasClients.test(row.call().group())) {
                store(row.shown());
            }
        });
    }

    /** What an identity that a client was shown stands for. */
    public Optional<SessionLink> mapped(Uri identity) {
        return Optional.ofNullable(byToken.get(SessionIdentities.token(identity)))
                .map(mapping -> mapping.call);
    }

    /** A group's call at this server is over. */
    public void ended(GroupId group) {
        Optional.ofNullable(held.remove(new Holder(group, Optional.empty())))
                .ifPresent(all -> all.forEach(this::release));
    }

    /** The identity to show a user for a call. */
    Uri show(SessionLink call, UserId user) {
        // A peer may name any group, but a mapping is kept only if that peer owns the group.
        if (!context.site().peerServing(call.group().uri()).equals(call.peer())) {
            return unmapped();
        }
        Optional<UserId> holder = call.peer().map(peer -> user);
        Mapping mapping = Optional.ofNullable(byTarget.get(Target.of(call)))
                .orElseGet(() -> new Mapping(unmapped(), call, holder));
        hold(mapping, holder);
        return mapping.row.shown();
    }

    /** An identity for a call that nobody can rejoin. */
    Uri unmapped() {
        return context.identities().allocate(context.site().participating());
    }

    /** A client that was shown this identity is in the call. */
    void store(Uri shown) {
        Mapping mapping = byToken.get(SessionIdentities.token(shown));
        if (mapping != null && mapping.storeEntry.equals(CallStoreEntry.NONE)) {
            mapping.storeEntry = callTable.newEntry(() -> Optional.of(mapping.row));
            mapping.storeEntry.changed();
            stored.add(mapping.call.group(), mapping);
        }
    }

    /** The last client here has left a group's call. */
    void dropRows(GroupId group) {
        stored.get(group).forEach(this::dropRow);
    }

    private void hold(Mapping mapping, Optional<UserId> user) {
        Deque<Mapping> own =
                held.computeIfAbsent(new Holder(mapping.call.group(), user), holder -> new ArrayDeque<>(1));
        if (!own.remove(mapping) && mapping.holders++ == 0) {
            byToken.put(SessionIdentities.token(mapping.row.shown()), mapping);
            byTarget.put(Target.of(mapping.call), mapping);
        }
        own.add(mapping);
        if (own.size() > (user.isPresent() ? HELD_PER_USER : 1)) {
            release(own.remove());
        }
    }

    private void release(Mapping mapping) {
        if (--mapping.holders == 0) {
            byToken.remove(SessionIdentities.token(mapping.row.shown()));
            byTarget.remove(Target.of(mapping.call));
            dropRow(mapping);
        }
    }

    private void dropRow(Mapping mapping) {
        mapping.storeEntry.drop();
        mapping.storeEntry = CallStoreEntry.NONE;
        stored.remove(mapping.call.group(), mapping);
    }
}
