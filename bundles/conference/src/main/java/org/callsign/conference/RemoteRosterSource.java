package org.callsign.conference;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;

/** The users that another function of a temporary group's call reports, wherever that function runs. */
final class RemoteRosterSource {
    /** How long subscribers are kept waiting for a first report, so that their first roster is whole. */
    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    private final ConferenceStates conferences;
    private final GroupSession own;
    private final SessionLink link;
    private final Function<RemoteRosterSource, Set<UserId>> elsewhere;
    private final RepeatedUserFilter repeated = new RepeatedUserFilter();
    private final Runnable changed;
    private final Timer timeout;
    private List<ConferenceInfo.User> users = List.of();
    private Runnable stop = () -> {};
    private boolean awaited = true;
    private boolean closed;

    /** Subscribes to another function's roster, on this server or at a peer. */
    interface Route {
        /** Reports each roster that the other function has for this one, until the result is run. */
        Runnable follow(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report);
    }

    /** @param elsewhere gives the users who are in the call by any other way than this */
    RemoteRosterSource(
            ConferenceStates conferences,
            GroupSession own,
            SessionLink link,
            Function<RemoteRosterSource, Set<UserId>> elsewhere,
            Runnable changed) {
        this.conferences = conferences;
        this.own = own;
        this.elsewhere = elsewhere;
        this.link = link;
        this.changed = changed;
        timeout = conferences.loop().after(TIMEOUT, () -> report(List.of()));
        // In a step of its own, as a function on this server answers by following this one.
        conferences.loop().execute(() -> {
            if (!closed) {
                stop = conferences.routeTo(link).follow(own, link, this::report);
            }
        });
    }

    private void report(List<ConferenceInfo.User> latest) {
        if (!closed) {
            awaited = false;
            users = latest;
            if (link.peer().isPresent()) {
                repeated.reported(
                        latest.stream().map(ConferenceInfo.User::id).collect(Collectors.toSet()),
                        elsewhere.apply(this),
                        conferences.loop().elapsedNanos());
            }
            timeout.cancel();
            changed.run();
        }
    }

    SessionLink link() {
        return link;
    }

    boolean isFrom(SessionLink other) {
        return link.group().equals(other.group())
                && RosterSubscriptionKey.token(link.identity()).equals(RosterSubscriptionKey.token(other.identity()));
    }

    boolean isAwaited() {
        return awaited;
    }

    /** The rest of the call has changed. */
    void review() {
        if (link.peer().isPresent()) {
            repeated.review(elsewhere.apply(this), conferences.loop().elapsedNanos());
        }
    }

    /** Whatever a peer lists, this server knows which calls its own users are in. */
    List<ConferenceInfo.User> users() {
        if (link.peer().isEmpty()) {
            return users;
        }
        return users.stream()
                .filter(user -> conferences.site().isOwnUser(user.id())
                        ? conferences.groupsOf(user.id()).stream().anyMatch(this::speaksFor)
                        : !repeated.isRepeated(user.id()))
                .toList();
    }

    /** Whether the peer's function knows better than this one who is in a group's part of the call. */
    private boolean speaksFor(GroupId group) {
        if (group.equals(link.group())) {
            return true;
        }
        if (own.temporary()) {
            // The peer's invitation may have named the temporary group alone.
            return group.equals(own.group());
        }
        // A peer's temporary group needs no entry here, and then its other constituents are unknown.
        return !group.equals(own.group())
                && conferences
                        .site()
                        .group(link.group())
                        .map(temporary -> temporary.constituents().contains(group))
                        .orElse(true);
    }

    void close() {
        closed = true;
        timeout.cancel();
        stop.run();
    }
}
