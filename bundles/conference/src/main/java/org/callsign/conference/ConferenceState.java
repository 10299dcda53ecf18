package org.callsign.conference;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;

/**
 * One call's roster at its controlling or non-controlling function, for as long as it has observers (TS 24.379
 * 10.1.3.4, 10.1.3.5).
 *
 * <p>It lists this function's participants and those that the other functions of a temporary group's call report. A
 * function is never sent the users that it reported itself, or a user who had left would be reported back to it.
 */
final class ConferenceState {
    /** Up to this many participants, each change is announced at once. */
    private static final int PROMPT_SIZE = 16;

    /** A larger roster waits this long per user between announcements, which bounds a subscriber's traffic. */
    private static final Duration INTERVAL_PER_USER = Duration.ofMillis(5);

    private static final Duration MAX_INTERVAL = Duration.ofSeconds(2);

    private final ConferenceStates conferences;
    private final GroupSession session;
    private final Loop loop;

    /** Each observer, with the roster that it was last told of. */
    private final Map<RosterObserver, Optional<ConferenceRoster>> observers = new LinkedHashMap<>();

    private final Map<GroupId, RemoteRosterSource> sources = new LinkedHashMap<>();
    private final Map<Optional<GroupId>, ConferenceRoster> rosters = new HashMap<>();
    private final Set<Optional<GroupId>> current = new HashSet<>();
    private Timer throttle = Timer.NONE;
    private boolean throttled;
    private boolean due;

    ConferenceState(ConferenceStates conferences, GroupSession session) {
        this.conferences = conferences;
        this.session = session;
        loop = conferences.loop();
    }

    GroupSession session() {
        return session;
    }

    /** Adds an observer, which must {@link #read} the first roster itself. */
    void add(RosterObserver observer) {
        observers.put(observer, Optional.empty());
        relink();
        observers.put(observer, roster(observer.function()));
    }

    /** An observer's roster. If there is none yet, the observer is told when there is. */
    Optional<ConferenceRoster> read(RosterObserver observer) {
        Optional<ConferenceRoster> roster = roster(observer.function());
        if (roster.isEmpty()) {
            observers.replace(observer, roster);
        }
        return roster;
    }

    void remove(RosterObserver observer) {
        if (observers.remove(observer) == null) {
            return;
        }
        if (observers.isEmpty()) {
            close();
        } else {
            relink();
        }
    }

    /** The roster for clients, or for another function; none while a first report is awaited. */
    Optional<ConferenceRoster> roster(Optional<GroupId> function) {
        List<RemoteRosterSource> others = sources.values().stream()
                .filter(source -> !function.equals(Optional.of(source.link().group())))
                .toList();
        if (others.stream().anyMatch(RemoteRosterSource::isAwaited)) {
            return Optional.empty();
        }
        if (current.isEmpty()) {
            sources.values().forEach(RemoteRosterSource::review);
        }
        if (current.add(function)) {
            List<ConferenceInfo.User> users = new ArrayList<>(conferences.participants(session));
            others.forEach(source -> users.addAll(source.users()));
            rosters.merge(
                    function, new ConferenceRoster(users), (old, fresh) -> fresh.listsTheSameAs(old) ? old : fresh);
        }
        return Optional.ofNullable(rosters.get(function));
    }

    private Set<UserId> usersBesides(RemoteRosterSource one) {
        return Stream.concat(
                        session.participants().stream().map(GroupSession.Attendee::user),
                        sources.values().stream()
                                .filter(source -> !source.equals(one))
                                .flatMap(source -> source.users().stream())
                                .map(ConferenceInfo.User::id))
                .collect(Collectors.toSet());
    }

    /** Someone has joined or left, or may show another alias. */
    void changed() {
        current.clear();
        announceSoon();
    }

    /** Tells the present observers of the roster, even if it has not changed. */
    void repeat() {
        observers.replaceAll((observer, lastSent) -> Optional.empty());
        announceSoon();
    }

    private void announceSoon() {
        if (!due && !throttled) {
            loop.execute(this::announce);
        }
        due = true;
    }

    private void announce() {
        due = false;
        int size = 0;
        for (RosterObserver observer : List.copyOf(observers.keySet())) {
            Optional<ConferenceRoster> roster =
                    observers.containsKey(observer) ? roster(observer.function()) : Optional.empty();
            if (roster.isPresent() && !roster.equals(observers.put(observer, roster))) {
                size = Math.max(size, roster.get().users().size());
                loop.execute(observer::changed);
            }
        }
        throttled = size > PROMPT_SIZE;
        if (throttled) {
            throttle = loop.after(Collections.min(List.of(INTERVAL_PER_USER.multipliedBy(size), MAX_INTERVAL)), () -> {
                throttled = false;
                if (due) {
                    announce();
                }
            });
        }
    }

    /** Follows the other functions while someone needs their users, and no longer (10.1.3.4.3 to 10.1.3.5.4). */
    void relink() {
        List<SessionLink> wanted = session.controlling()
                .map(link -> hasClients() ? List.of(link) : List.<SessionLink>of())
                .orElseGet(session::constituents);
        List<RemoteRosterSource> unwanted = sources.values().stream()
                .filter(source -> wanted.stream().noneMatch(source::isFrom))
                .toList();
        sources.values().removeAll(unwanted);
        for (SessionLink link : wanted) {
            sources.computeIfAbsent(
                    link.group(),
                    group -> new RemoteRosterSource(conferences, session, link, this::usersBesides, this::changed));
        }
        if (!unwanted.isEmpty()) {
            changed();
            unwanted.forEach(RemoteRosterSource::close);
        }
    }

    private boolean hasClients() {
        return observers.keySet().stream()
                .anyMatch(observer -> observer.function().isEmpty());
    }

    void close() {
        List<RosterObserver> former = List.copyOf(observers.keySet());
        List<RemoteRosterSource> followed = List.copyOf(sources.values());
        observers.clear();
        sources.clear();
        throttle.cancel();
        conferences.forget(this);
        followed.forEach(RemoteRosterSource::close);
        former.forEach(RosterObserver::closed);
    }
}
