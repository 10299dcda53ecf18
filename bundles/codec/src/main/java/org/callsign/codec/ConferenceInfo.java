package org.callsign.codec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;

/**
 * A group call's roster, or a change to it (RFC 4575, TS 24.379 6.3.3.4).
 *
 * @param entity the group, not the session identity
 * @param version rises by one with each NOTIFY of a subscription
 */
public record ConferenceInfo(GroupId entity, State state, long version, List<User> users) implements Part {
    public static final String MEDIA_TYPE = "application/conference-info+xml";

    /** Whether an element replaces what the subscriber knows, changes it or removes it (RFC 4575 4.6). */
    public enum State {
        FULL,
        PARTIAL,
        DELETED
    }

    /** The status of a participant's endpoint (RFC 4575 5.7.3). */
    public enum Status {
        PENDING,
        DIALING_OUT,
        DIALING_IN,
        ALERTING,
        ON_HOLD,
        CONNECTED,
        MUTED_VIA_FOCUS,
        DISCONNECTING,
        DISCONNECTED
    }

    /** A participant, with the status and the functional alias of its one endpoint. */
    public record User(UserId id, State state, Optional<Status> status, Optional<AliasId> alias, List<String> roles) {
        public User {
            roles = List.copyOf(roles);
        }

        public static User of(UserId id, Status status, Optional<AliasId> alias) {
            return new User(id, State.FULL, Optional.of(status), alias, List.of());
        }

        /** Tells, in a partial document, that the user has left. */
        public static User deleted(UserId id) {
            return new User(id, State.DELETED, Optional.empty(), Optional.empty(), List.of());
        }

        private User changedBy(User change) {
            return change.state != State.PARTIAL
                    ? change
                    : new User(
                            id,
                            state,
                            change.status.or(this::status),
                            change.alias.or(this::alias),
                            change.roles.isEmpty() ? roles : change.roles);
        }
    }

    public ConferenceInfo {
        users = List.copyOf(users);
    }

    public static ConferenceInfo full(GroupId entity, long version, List<User> users) {
        return new ConferenceInfo(entity, State.FULL, version, users);
    }

    public static ConferenceInfo partial(GroupId entity, long version, List<User> changes) {
        return new ConferenceInfo(entity, State.PARTIAL, version, changes);
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    /** The roster after the next document. The caller sees to it that no version was missed (RFC 4575 4.6). */
    public ConferenceInfo apply(ConferenceInfo next) {
        if (next.state != State.PARTIAL) {
            return next;
        }
        Map<UserId, User> roster = new LinkedHashMap<>();
        users.forEach(user -> roster.put(user.id(), user));
        next.users.forEach(change -> roster.merge(change.id(), change, User::changedBy));
        roster.values().removeIf(user -> user.state() == State.DELETED);
        return full(entity, next.version, List.copyOf(roster.values()));
    }
}
