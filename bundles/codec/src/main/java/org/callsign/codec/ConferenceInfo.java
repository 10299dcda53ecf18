package org.callsign.codec;

import static org.callsign.codec.ConferenceElement.ENTITY;
import static org.callsign.codec.ConferenceElement.FUNCTIONAL_ALIAS;
import static org.callsign.codec.ConferenceElement.STATE;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.namespace.QName;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.internal.SimpleValues;

/**
 * A group call's roster, or a change to it (RFC 4575, TS 24.379 6.3.3.4).
 *
 * @param entity the group, not the session identity
 * @param version rises by one with each NOTIFY of a subscription
 * @param replacesUsers whether these are all the users, which they may be in a partial document too
 * @param details the root's children other than the users, such as {@code conference-state}, as far as they fit the
 *     limit
 */
public record ConferenceInfo(
        GroupId entity,
        State state,
        long version,
        List<User> users,
        boolean replacesUsers,
        List<ConferenceElement> details)
        implements BodyPart {
    public static final String MEDIA_TYPE = "application/conference-info+xml";

    /**
     * The most bytes that are kept of a user's element, and of the details. Both must fit a datagram with much else.
     */
    public static final int KEPT_BYTES = 4_000;

    /** Whether an element replaces what the subscriber knows, changes it or removes it (RFC 4575 4.6). */
    public enum State {
        FULL,
        PARTIAL,
        DELETED;

        /** @throws IllegalArgumentException if the element names an unknown state */
        public static State of(ConferenceElement element) {
            return element.attribute(STATE)
                    .map(word -> SimpleValues.knownWord(State.class, "state", word))
                    .orElse(FULL);
        }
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

    /**
     * A participant, with the status and the functional alias of its first endpoint.
     *
     * @param original the element as it was read, if it says more than the other components do
     */
    public record User(
            UserId id,
            State state,
            Optional<Status> status,
            Optional<AliasId> alias,
            List<String> roles,
            Optional<ConferenceElement> original) {
        public static final QName NAME = ConferenceElement.named("user");

        private static final QName ENDPOINT = ConferenceElement.named("endpoint");
        private static final QName STATUS = ConferenceElement.named("status");
        private static final QName ROLES = ConferenceElement.named("roles");
        private static final QName ENTRY = ConferenceElement.named("entry");

        public User {
            roles = List.copyOf(roles);
        }

        public User(UserId id, State state, Optional<Status> status, Optional<AliasId> alias, List<String> roles) {
            this(id, state, status, alias, roles, Optional.empty());
        }

        public static User of(UserId id, Status status, Optional<AliasId> alias) {
            return new User(id, State.FULL, Optional.of(status), alias, List.of());
        }

        /** @throws IllegalArgumentException if an identity or the state is not one */
        public static User of(ConferenceElement element) {
            List<ConferenceElement> endpoints = element.children(ENDPOINT).toList();
            List<AliasId> aliases = endpoints.stream()
                    .flatMap(endpoint -> endpoint.textOf(FUNCTIONAL_ALIAS).stream())
                    .map(AliasId::of)
                    .toList();
            User plain = new User(
                    UserId.of(SimpleValues.required(
                            "entity in a user", element.attributes().get(ENTITY))),
                    State.of(element),
                    endpoints.stream()
                            .findFirst()
                            .flatMap(endpoint -> endpoint.textOf(STATUS))
                            .flatMap(word -> SimpleValues.word(Status.class, word)),
                    aliases.stream().findFirst(),
                    element.children(ROLES)
                            .flatMap(roles -> roles.children(ENTRY))
                            .map(ConferenceElement::text)
                            .toList());
            return element.equals(plain.element()) || element.size() > KEPT_BYTES
                    ? plain
                    : new User(plain.id, plain.state, plain.status, plain.alias, plain.roles, Optional.of(element));
        }

        /** Tells, in a partial document, that the user has left. */
        public static User deleted(UserId id) {
            return new User(id, State.DELETED, Optional.empty(), Optional.empty(), List.of());
        }

        /** As it is written. */
        public ConferenceElement element() {
            if (original.isPresent()) {
                return original.get();
            }
            Map<QName, String> attributes = state == State.FULL
                    ? Map.of(ENTITY, id.toString())
                    : Map.of(ENTITY, id.toString(), STATE, SimpleValues.word(state));
            List<ConferenceElement> endpoint = new ArrayList<>(2);
            status.ifPresent(known -> endpoint.add(ConferenceElement.leaf(STATUS, SimpleValues.word(known))));
            alias.ifPresent(known -> endpoint.add(ConferenceElement.leaf(FUNCTIONAL_ALIAS, known.toString())));
            List<ConferenceElement> children = new ArrayList<>(2);
            if (!roles.isEmpty()) {
                children.add(new ConferenceElement(
                        ROLES,
                        Map.of(),
                        "",
                        roles.stream()
                                .map(role -> ConferenceElement.leaf(ENTRY, role))
                                .toList()));
            }
            if (!endpoint.isEmpty()) {
                children.add(new ConferenceElement(ENDPOINT, attributes, "", endpoint));
            }
            return new ConferenceElement(NAME, attributes, "", children);
        }

        private User appliedTo(Optional<User> known) {
            return state == State.PARTIAL ? of(element().appliedTo(known.map(User::element))) : this;
        }
    }

    public ConferenceInfo {
        users = List.copyOf(users);
        details = withinLimit(details);
    }

    public ConferenceInfo(GroupId entity, State state, long version, List<User> users) {
        this(entity, state, version, users, state != State.PARTIAL, List.of());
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

    public ConferenceInfo withDetails(List<ConferenceElement> others) {
        return new ConferenceInfo(entity, state, version, users, replacesUsers, others);
    }

    /** The roster after the next document. The caller sees to it that no version was missed (RFC 4575 4.6). */
    public ConferenceInfo apply(ConferenceInfo next) {
        if (next.state != State.PARTIAL) {
            return next;
        }
        Map<UserId, User> roster = new LinkedHashMap<>();
        if (!next.replacesUsers) {
            users.forEach(user -> roster.put(user.id(), user));
        }
        next.users.forEach(
                change -> roster.put(change.id(), change.appliedTo(Optional.ofNullable(roster.get(change.id())))));
        roster.values().removeIf(user -> user.state() == State.DELETED);
        return full(entity, next.version, List.copyOf(roster.values()))
                .withDetails(ConferenceElement.apply(next.details, details));
    }

    private static List<ConferenceElement> withinLimit(List<ConferenceElement> elements) {
        List<ConferenceElement> kept = new ArrayList<>();
        long room = KEPT_BYTES;
        for (ConferenceElement element : elements) {
            long size = element.size();
            if (size <= room) {
                kept.add(element);
                room -= size;
            }
        }
        return List.copyOf(kept);
    }
}
