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
import org.callsign.events.EventFramework;
import org.callsign.kernel.Loop;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;
import org.callsign.site.Site;

/** The calls here whose rosters are being read. */
final class ConferenceStates {
    private final EventFramework events;
    private final ConferenceOptionalServices optionalServices;
    private final RemoteRosterSource.Route toPeers;
    private final Map<String, ConferenceState> byToken = new LinkedHashMap<>();

    ConferenceStates(
            EventFramework events, ConferenceOptionalServices optionalServices, RemoteRosterSource.Route toPeers) {
        this.events = events;
        this.optionalServices = optionalServices;
        this.toPeers = toPeers;
    }

    /** The state of a call. The caller must add an observer to it. */
    ConferenceState open(GroupSession session) {
        return byToken.computeIfAbsent(
                RosterSubscriptionKey.token(session.identity()), token -> new ConferenceState(this, session));
    }

    Optional<ConferenceState> find(Uri identity) {
        return Optional.ofNullable(byToken.get(RosterSubscriptionKey.token(identity)));
    }

    List<ConferenceState> all() {
        return List.copyOf(byToken.values());
    }

    void forget(ConferenceState conference) {
        byToken.remove(RosterSubscriptionKey.token(conference.session().identity()), conference);
    }

    Loop loop() {
        return events.loop();
    }

    Site site() {
        return events.site();
    }

    List<GroupId> groupsOf(UserId user) {
        return optionalServices.sessions.map(calls -> calls.groupsOf(user)).orElse(List.of());
    }

    List<ConferenceInfo.User> participants(GroupSession session) {
        return optionalServices.participants(session, events.site());
    }

    RemoteRosterSource.Route routeTo(SessionLink link) {
        return link.peer().isPresent() ? toPeers : this::followHere;
    }

    /** A function on this server is read directly. */
    private Runnable followHere(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report) {
        Optional<GroupSession> session =
                optionalServices.session(other.identity()).filter(call -> !call.broadcast());
        if (session.isEmpty()) {
            report.accept(List.of());
            return () -> {};
        }
        ConferenceState conference = open(session.get());
        Optional<GroupId> group = Optional.of(own.group());
        RosterObserver observer = new RosterObserver() {
            @Override
            public Optional<GroupId> function() {
                return group;
            }

            @Override
            public void changed() {
                conference.read(this).map(ConferenceRoster::users).ifPresent(report);
            }
        };
        conference.add(observer);
        observer.changed();
        return () -> conference.remove(observer);
    }
}
