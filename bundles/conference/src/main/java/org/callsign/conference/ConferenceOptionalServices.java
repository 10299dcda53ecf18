package org.callsign.conference;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.content.ContentIndirection;
import org.callsign.site.Site;

/** The other features, which may come and go. Used on the loop. */
final class ConferenceOptionalServices {
    Optional<GroupSessions> sessions = Optional.empty();
    Optional<Aliases> aliases = Optional.empty();
    final Supplier<Optional<ContentIndirection>> indirection;

    ConferenceOptionalServices(Supplier<Optional<ContentIndirection>> indirection) {
        this.indirection = indirection;
    }

    /** The call to which the controlling or non-controlling function here gave this identity. */
    Optional<GroupSession> session(Uri identity) {
        return sessions.flatMap(calls -> calls.withIdentity(identity));
    }

    /**
     * The users connected through this function. Each has the alias given at call set-up, or else the one bound to the
     * group (TS 24.379 6.3.3.4).
     */
    List<ConferenceInfo.User> participants(GroupSession session, Site site) {
        Map<UserId, AliasId> bound =
                aliases.map(known -> known.boundTo(session.group())).orElse(Map.of());
        return session.participants().stream()
                .map(attendee -> ConferenceInfo.User.of(
                        attendee.user(),
                        ConferenceInfo.Status.CONNECTED,
                        attendee.alias()
                                .filter(alias -> !hasDeactivated(attendee.user(), alias, site))
                                .or(() -> Optional.ofNullable(bound.get(attendee.user())))))
                .toList();
    }

    /** Only the user's server and the alias's owner can tell. */
    private boolean hasDeactivated(UserId user, AliasId alias, Site site) {
        return (site.peerServing(user.uri()).isEmpty()
                        || site.peerServing(alias.uri()).isEmpty())
                && aliases.filter(known -> !known.heldBy(user).contains(alias)).isPresent();
    }
}
