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
 * One call's roster at its controlling or non-controlling function, for as long as anyone reads it (10.1.3.4, 10.1.3.5).
 *
 * <p>It is made of this function's participants and of what the other functions of a temporary group's call supply.
 * None of those is told what it supplied itself, or a user who had left would be echoed back.
 */
final class ConferenceState {
    /** Up to this many participants, each change is announced at once. */
    private static final int PROMPT_SIZE = 16;

    /** A larger roster rests in proportion to its size, which bounds what a subscriber is sent each second. */
    private static final Duration REST_PER_USER = Duration.ofMillis(5);

    private static final Duration LONGEST_REST = Duration.ofSeconds(2);

    private final ConferenceStates all;
    private final GroupSession session;
    private final Loop loop;

    /** Each reader, with the roster that it was last told of. */
    private final Map<RosterObserver, Optional<ConferenceRoster>> readers = new LinkedHashMap<>();

    private final Map<GroupId, RemoteRosterSource> supplies = new LinkedHashMap<>();
    private final Map<Optional<GroupId>, ConferenceRoster> rosters = new HashMap<>();
    private final Set<Optional<GroupId>> current = new HashSet<>();
    private Timer rest = Timer.NONE;
    private boolean resting;
    private boolean due;

    ConferenceState(ConferenceStates all, GroupSession session) {
        this.all = all;
        this.session = session;
        loop = all.loop();
    }

    GroupSession session() {
        return session;
    }

    /** The newcomer is to {@link #read} the roster itself. */
    void add(RosterObserver reader) {
        readers.put(reader, Optional.empty());
        relink();
        readers.put(reader, roster(reader.function()));
    }

    /** A reader's roster. If there is none yet, the reader is told when there is. */
    Optional<ConferenceRoster> read(RosterObserver reader) {
        Optional<ConferenceRoster> roster = roster(reader.function());
        if (roster.isEmpty()) {
            readers.replace(reader, roster);
        }
        return roster;
    }

    void remove(RosterObserver reader) {
        if (readers.remove(reader) == null) {
            return;
        }
        if (readers.isEmpty()) {
            close();
        } else {
            relink();
        }
    }

    /** The roster for clients, or for another function; none while a first report is awaited. */
    Optional<ConferenceRoster> roster(Optional<GroupId> function) {
        List<RemoteRosterSource> others = supplies.values().stream()
                .filter(supply -> !function.equals(Optional.of(supply.link().group())))
                .toList();
        if (others.stream().anyMatch(RemoteRosterSource::isAwaited)) {
            return Optional.empty();
        }
        if (current.isEmpty()) {
            supplies.values().forEach(RemoteRosterSource::review);
        }
        if (current.add(function)) {
            List<ConferenceInfo.User> users = new ArrayList<>(all.participants(session));
            others.forEach(supply -> users.addAll(supply.users()));
            rosters.merge(
                    function, new ConferenceRoster(users), (old, fresh) -> fresh.listsTheSameAs(old) ? old : fresh);
        }
        return Optional.ofNullable(rosters.get(function));
    }

    private Set<UserId> usersBesides(RemoteRosterSource one) {
        return Stream.concat(
                        session.participants().stream().map(GroupSession.Attendee::user),
                        supplies.values().stream()
                                .filter(supply -> !supply.equals(one))
                                .flatMap(supply -> supply.users().stream())
                                .map(ConferenceInfo.User::id))
                .collect(Collectors.toSet());
    }

    /** Someone has joined or left, or may show another alias. */
    void changed() {
        current.clear();
        announceSoon();
    }

    /** Tells the present readers of the roster even if it is as it was. */
    void repeat() {
        readers.replaceAll((reader, told) -> Optional.empty());
        announceSoon();
    }

    private void announceSoon() {
        if (!due && !resting) {
            loop.execute(this::announce);
        }
        due = true;
    }

    private void announce() {
        due = false;
        int size = 0;
        for (RosterObserver reader : List.copyOf(readers.keySet())) {
            Optional<ConferenceRoster> roster =
                    readers.containsKey(reader) ? roster(reader.function()) : Optional.empty();
            if (roster.isPresent() && !roster.equals(readers.put(reader, roster))) {
                size = Math.max(size, roster.get().users().size());
                loop.execute(reader::changed);
            }
        }
        resting = size > PROMPT_SIZE;
        if (resting) {
            rest = loop.after(Collections.min(List.of(REST_PER_USER.multipliedBy(size), LONGEST_REST)), () -> {
                resting = false;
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
        List<RemoteRosterSource> unwanted = supplies.values().stream()
                .filter(supply -> wanted.stream().noneMatch(supply::isFrom))
                .toList();
        supplies.values().removeAll(unwanted);
        for (SessionLink link : wanted) {
            supplies.computeIfAbsent(
                    link.group(),
                    group -> new RemoteRosterSource(all, session, link, this::usersBesides, this::changed));
        }
        if (!unwanted.isEmpty()) {
            changed();
            unwanted.forEach(RemoteRosterSource::close);
        }
    }

    private boolean hasClients() {
        return readers.keySet().stream().anyMatch(reader -> reader.function().isEmpty());
    }

    void close() {
        List<RosterObserver> former = List.copyOf(readers.keySet());
        List<RemoteRosterSource> followed = List.copyOf(supplies.values());
        readers.clear();
        supplies.clear();
        rest.cancel();
        all.forget(this);
        followed.forEach(RemoteRosterSource::close);
        former.forEach(RosterObserver::closed);
    }
}
