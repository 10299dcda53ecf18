package org.callsign.conference;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.SubscriptionTarget;

/**
 * Who subscribes to the roster of which call. It is stored as a {@link SubscriptionTarget}.
 *
 * @param group the group of the function that notifies: at a non-controlling function, the constituent
 * @param session that function's session identity
 * @param contact the address by which the subscriber knows the call: for a client, the mapped identity
 * @param subscriber a user, or the group of another function in a temporary group's call
 * @param indirect whether the subscriber accepts content indirection
 */
record RosterSubscriptionKey(GroupId group, Uri session, Uri contact, Identity subscriber, boolean indirect) {
    private static final String INDIRECT = "indirect";
    private static final String SESSION = "session";
    private static final String CONTACT = "contact";
    private static final String FUNCTION = "function";

    static RosterSubscriptionKey of(SubscriptionTarget target) {
        return new RosterSubscriptionKey(
                new GroupId(target.resource()),
                Uri.of(target.value(SESSION).orElseThrow()),
                Uri.of(target.value(CONTACT).orElseThrow()),
                target.subscriber().isPresent()
                        ? target.subscriber().get()
                        : GroupId.of(target.value(FUNCTION).orElseThrow()),
                target.value(INDIRECT).isPresent());
    }

    /** What tells session identities apart, and {@link Uri#equals} ignores (TS 24.379 4.5). */
    static String token(Uri identity) {
        return identity.parameter("gr").orElseGet(identity::canonical);
    }

    SubscriptionTarget target() {
        return new SubscriptionTarget(group.uri(), user(), Set.of())
                .with(SESSION, Optional.of(session.toString()))
                .with(CONTACT, Optional.of(contact.toString()))
                .with(FUNCTION, function().map(GroupId::toString))
                .with(INDIRECT, indirect ? Optional.of("true") : Optional.empty());
    }

    Optional<UserId> user() {
        return subscriber instanceof UserId user ? Optional.of(user) : Optional.empty();
    }

    Optional<GroupId> function() {
        return subscriber instanceof GroupId function ? Optional.of(function) : Optional.empty();
    }

    boolean isAbout(Uri identity) {
        return token(session).equals(token(identity));
    }
}
