package org.callsign.conference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.Events;
import org.callsign.kernel.Loop;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;
import org.callsign.site.Site;

/** The calls here whose rosters are being read. */
final class Conferences {
    private final Events events;
    private final Neighbours neighbours;
    private final Supply.Route toPeers;
    private final Map<String, Conference> byToken = new LinkedHashMap<>();

    Conferences(Events events, Neighbours neighbours, Supply.Route toPeers) {
        this.events = events;
        this.neighbours = neighbours;
        this.toPeers = toPeers;
    }

    /** The conference of a call, to which the caller adds a reader. */
    Conference open(GroupSession session) {
        return byToken.computeIfAbsent(Topic.token(session.identity()), token -> new Conference(this, session));
    }

    Optional<Conference> find(Uri identity) {
        return Optional.ofNullable(byToken.get(Topic.token(identity)));
    }

    List<Conference> all() {
        return List.copyOf(byToken.values());
    }

    void forget(Conference conference) {
        byToken.remove(Topic.token(conference.session().identity()), conference);
    }

    Loop loop() {
        return events.loop();
    }

    Site site() {
        return events.site();
    }

    List<GroupId> groupsOf(UserId user) {
        return neighbours.sessions.map(calls -> calls.groupsOf(user)).orElse(List.of());
    }

    List<ConferenceInfo.User> participants(GroupSession session) {
        return neighbours.participants(session, events.site());
    }

    Supply.Route routeTo(SessionLink link) {
        return link.peer().isPresent() ? toPeers : this::followHere;
    }

    /** A function on this server is read directly. */
    private Runnable followHere(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report) {
        Optional<GroupSession> session = neighbours.session(other.identity()).filter(call -> !call.broadcast());
        if (session.isEmpty()) {
            report.accept(List.of());
            return () -> {};
        }
        Conference conference = open(session.get());
        Optional<GroupId> group = Optional.of(own.group());
        Reader reader = new Reader() {
            @Override
            public Optional<GroupId> function() {
                return group;
            }

            @Override
            public void changed() {
                conference.read(this).map(Roster::users).ifPresent(report);
            }
        };
        conference.add(reader);
        reader.changed();
        return () -> conference.remove(reader);
    }
}
