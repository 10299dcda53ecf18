package org.callsign.call.participating;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.keep.Kept;
import org.callsign.call.keep.Restoration;
import org.callsign.call.keep.Shelf;
import org.callsign.call.keep.StoredLink;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.ports.call.SessionLink;

/** The group calls of the users served here: how many each is in, and the session identities that they are shown. */
public final class Participation {
    final Context context;
    final Shelf<StoredBridge> bridges;
    private final Shelf<StoredIdentity> identities;
    private final Map<GroupId, Kept> keptIdentities = new HashMap<>();
    private final Map<UserId, List<GroupId>> groupsByUser = new HashMap<>();
    private final Map<GroupId, Integer> clientsByGroup = new HashMap<>();
    private final Map<String, SessionLink> byToken = new HashMap<>();

    /** Nothing says when a peer's call ends, so a group's identity is kept until it has a new one. */
    private final Map<GroupId, Uri> latest = new HashMap<>();

    /** A stored row: the identity that clients are shown for a group's call, while one of them is in it. */
    public record StoredIdentity(Uri shown, StoredLink call) {}

    /** Reads the store, so it is called off the loop. */
    public Participation(Context context) {
        this.context = context;
        bridges = context.keeper().shelf("call-bridges", StoredBridge.class, StoredBridge::clientLeg);
        identities = context.keeper()
                .shelf(
                        "call-identities",
                        StoredIdentity.class,
                        row -> row.call().group().uri().canonical());
    }

    /** Brings back the stored identities and bridges. */
    public void restore(Restoration restoration) {
        restoration.each(identities.take(), row -> map(row.shown(), row.call().in(context.site())));
        restoration.each(bridges.take(), row -> new RestoredBridge(this, row).join(restoration));
    }

    /** What an identity that a client was shown stands for. */
    public Optional<SessionLink> mapped(Uri identity) {
        return Optional.ofNullable(byToken.get(SessionIdentities.token(identity)));
    }

    /** A group's call at this server is over. */
    public void ended(GroupId group) {
        Optional.ofNullable(latest.remove(group)).map(SessionIdentities::token).ifPresent(byToken::remove);
        keep(group);
    }

    /** The identity to show for a group's call, which is the same for all clients (TS 24.379 4.5). */
    Uri show(SessionLink call) {
        Uri shown = latest.get(call.group());
        if (shown != null
                && mapped(shown)
                        .filter(known -> SessionIdentities.same(known.identity(), call.identity()))
                        .isPresent()) {
            return shown;
        }
        Uri fresh = unmapped();
        // A peer may name any group, but only its owner's word is kept.
        if (context.site().peerServing(call.group().uri()).equals(call.peer())) {
            map(fresh, call);
        }
        return fresh;
    }

    private void map(Uri shown, SessionLink call) {
        ended(call.group());
        latest.put(call.group(), shown);
        byToken.put(SessionIdentities.token(shown), call);
        keep(call.group());
    }

    private void keep(GroupId group) {
        Uri shown = latest.get(group);
        if (shown == null || !clientsByGroup.containsKey(group)) {
            Optional.ofNullable(keptIdentities.remove(group)).ifPresent(Kept::drop);
        } else if (!keptIdentities.containsKey(group)) {
            Kept kept =
                    identities.keep(() -> mapped(shown).map(call -> new StoredIdentity(shown, StoredLink.of(call))));
            keptIdentities.put(group, kept);
            kept.changed();
        }
    }

    /** An identity for a call that nobody can rejoin. */
    Uri unmapped() {
        return SessionIdentities.allocate(context.site().participating(), context.loop());
    }

    /** How many other groups' calls a user is in, for N6. */
    long callsBesides(UserId user, GroupId group) {
        return groupsByUser.getOrDefault(user, List.of()).stream()
                .filter(other -> !other.equals(group))
                .distinct()
                .count();
    }

    void entered(UserId user, GroupId group) {
        groupsByUser.computeIfAbsent(user, none -> new ArrayList<>(2)).add(group);
        clientsByGroup.merge(group, 1, Integer::sum);
        keep(group);
    }

    void left(UserId user, GroupId group) {
        groupsByUser.computeIfPresent(user, (same, groups) -> groups.remove(group) && groups.isEmpty() ? null : groups);
        clientsByGroup.computeIfPresent(group, (same, count) -> count == 1 ? null : count - 1);
        keep(group);
    }
}
