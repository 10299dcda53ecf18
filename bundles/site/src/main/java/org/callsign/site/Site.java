package org.callsign.site;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/** Everything that the operator has provisioned, at one moment. Immutable; look-ups take constant time. */
public final class Site {
    /** The value of a limit that is not set. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    private final String domain;
    private final Uri participating;
    private final Uri controlling;
    private final ServiceConfiguration service;
    private final CompactOrderedMap<UserId, User> users;
    private final CompactOrderedMap<GroupId, Group> groups;
    private final CompactOrderedMap<AliasId, Alias> aliases;
    private final List<Peer> peers;
    private final Map<Uri, User> byIdentity = new HashMap<>();
    private final Map<GroupId, Group> byConstituent = new HashMap<>();

    public Site(
            String domain,
            Uri participating,
            Uri controlling,
            ServiceConfiguration service,
            List<User> users,
            List<Group> groups,
            List<Alias> aliases,
            List<Peer> peers) {
        this.domain = domain;
        this.participating = participating;
        this.controlling = controlling;
        this.service = service;
        this.users = new CompactOrderedMap<>(users, User::id);
        this.groups = new CompactOrderedMap<>(groups, Group::id);
        this.aliases = new CompactOrderedMap<>(aliases, Alias::id);
        this.peers = List.copyOf(peers);
        for (User user : users) {
            if (peerServing(user.id().uri()).isEmpty()) {
                user.identities().forEach(identity -> byIdentity.put(identity, user));
            }
        }
        for (Group group : groups) {
            group.constituents().forEach(constituent -> byConstituent.put(constituent, group));
        }
    }

    /** The server's SIP domain, which is also its digest realm. */
    public String domain() {
        return domain;
    }

    /** The PSI of the participating function, originating and terminating. */
    public Uri participating() {
        return participating;
    }

    /** The PSI of the controlling and non-controlling functions. */
    public Uri controlling() {
        return controlling;
    }

    public ServiceConfiguration service() {
        return service;
    }

    /** The entry for a user. It may be disabled, or be only informational because a peer serves the user. */
    public Optional<User> user(UserId id) {
        return users.get(id);
    }

    /** Whether this server serves the user. One with no entry may be a third server's, which need not be a peer. */
    public boolean isOwnUser(UserId id) {
        return user(id).isPresent() && peerServing(id.uri()).isEmpty();
    }

    /** The user served here who has this public user identity. */
    public Optional<User> userWithIdentity(Uri identity) {
        return Optional.ofNullable(byIdentity.get(identity));
    }

    /** The entry for a group. It is only informational if a peer serves the group. */
    public Optional<Group> group(GroupId id) {
        return groups.get(id);
    }

    /** The entry for a functional alias. It is only informational if a peer serves the alias. */
    public Optional<Alias> alias(AliasId id) {
        return aliases.get(id);
    }

    /** All users, in the order written. */
    public List<User> users() {
        return users.values();
    }

    /** All groups, in the order written. */
    public List<Group> groups() {
        return groups.values();
    }

    /** All functional aliases, in the order written. */
    public List<Alias> aliases() {
        return aliases.values();
    }

    public List<Peer> peers() {
        return peers;
    }

    /** The first peer that serves this ID. The ID then belongs to that peer, even if it has an entry here. */
    public Optional<Peer> peerServing(Uri id) {
        for (Peer peer : peers) {
            if (peer.serves(id)) {
                return Optional.of(peer);
            }
        }
        return Optional.empty();
    }

    /** The temporary group into which this group is regrouped. */
    public Optional<Group> temporaryGroupOf(GroupId constituent) {
        return Optional.ofNullable(byConstituent.get(constituent));
    }

    /** The operator's free-form attributes of a user, group or alias; none if it has no entry. */
    public Map<String, String> attributes(Identity id) {
        if (id instanceof UserId user) {
            return user(user).map(User::attributes).orElse(Map.of());
        }
        if (id instanceof GroupId group) {
            return group(group).map(Group::attributes).orElse(Map.of());
        }
        return alias((AliasId) id).map(Alias::attributes).orElse(Map.of());
    }

    /** One line, such as {@code example.org: 2 users, 1 group, 0 aliases, 0 peers}. */
    public String summary() {
        return domain + ": "
                + String.join(
                        ", ",
                        count(users(), "user", "users"),
                        count(groups(), "group", "groups"),
                        count(aliases(), "alias", "aliases"),
                        count(peers, "peer", "peers"));
    }

    private static String count(List<?> things, String one, String many) {
        return things.size() + " " + (things.size() == 1 ? one : many);
    }
}
