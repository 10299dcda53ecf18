package org.callsign.conference;

import java.util.List;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.Events;
import org.callsign.events.Interest;
import org.callsign.events.Notice;
import org.callsign.events.Passage;
import org.callsign.events.Relay;
import org.callsign.events.Subscription;
import org.callsign.events.ToPeer;
import org.callsign.sip.Headers;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * The participating function's part when a peer runs the call (10.1.3.3). It copies the content, and cuts the users
 * afresh for each client, whose transport may take less than the peer's.
 */
final class Onward implements Relay.Route {
    private final Events events;
    private final Neighbours neighbours;

    /** A call's clients hear of a change one after another, so they can share the first one's roster. */
    private Roster latest = new Roster(List.of());

    Onward(Events events, Neighbours neighbours) {
        this.events = events;
        this.neighbours = neighbours;
    }

    /** The peer decides, for as long as the user is enabled and the client's identity stands for its call. */
    @Override
    public void authorise(Interest interest, AuthorisationCheck check) {
        Topic topic = Topic.of(interest);
        if (topic.user().flatMap(events.site()::user).filter(User::enabled).isEmpty()) {
            check.answer(Forms.NOT_ALLOWED);
        } else {
            check.answer(isOver(topic) ? Forms.NO_SUCH_CALL : Response.OK);
        }
    }

    @Override
    public void checkStored(Interest interest) {
        Topic.of(interest);
    }

    private boolean isOver(Topic topic) {
        return neighbours
                .sessions
                .filter(calls -> calls.mapped(topic.contact()).isEmpty())
                .isPresent();
    }

    @Override
    public Body body(Interest interest) {
        return Forms.subscription(Topic.of(interest));
    }

    @Override
    public Optional<ToPeer> onward(Interest interest, Body body) {
        Topic topic = Topic.of(interest);
        return isOver(topic)
                ? Optional.empty()
                : Forms.subscribe(events.site(), events.site().participating(), topic.session(), topic, body);
    }

    @Override
    public Headers headers(Subscription subscription) {
        Topic topic = Topic.of(subscription.interest());
        Site site = events.site();
        return Forms.focus(
                site.peerServing(topic.group().uri()).map(Peer::controlling).orElse(site.participating()), topic);
    }

    @Override
    public Headers notifyHeaders() {
        return Forms.NOTIFY;
    }

    @Override
    public boolean revealsChanges() {
        return false;
    }

    @Override
    public Passage passage(Interest interest, Passage.Ends ends) {
        return new RosterPassage(Topic.of(interest), ends);
    }

    private final class RosterPassage implements Passage {
        private final Ends ends;
        private final Mirror mirror;
        private final Feed feed;
        private Optional<Roster> roster = Optional.empty();
        private Optional<McpttInfo> info = Optional.empty();

        RosterPassage(Topic topic, Ends ends) {
            this.ends = ends;
            mirror = new Mirror(events.loop(), this::show, ends::refresh);
            feed = new Feed(topic, neighbours);
        }

        /** The peer repeats itself whenever its dialog is tested, which a radio need not hear. */
        private Roster show(Roster received) {
            if (roster.filter(received::listsTheSameAs).isEmpty()) {
                latest = received.listsTheSameAs(latest) ? latest : received;
                roster = Optional.of(latest);
                ends.changed(Optional.empty());
            }
            return roster.orElseThrow();
        }

        @Override
        public void notified(Request notify) {
            info = notify.part(McpttInfo.class).or(() -> info);
            mirror.notified(notify);
        }

        @Override
        public boolean isIncomplete() {
            return mirror.isIncomplete();
        }

        @Override
        public Optional<Body> state(Notice notice) {
            return roster.map(known -> feed.next(known, notice)).map(this::withPeersInfo);
        }

        @Override
        public boolean hasMore() {
            return feed.hasMore();
        }

        @Override
        public boolean fallBack() {
            return feed.fallBack();
        }

        @Override
        public List<Body> lastState(Notice notice) {
            return roster.stream()
                    .flatMap(known -> feed.last(known, notice).stream())
                    .map(this::withPeersInfo)
                    .toList();
        }

        private Body withPeersInfo(Body body) {
            return info.map(body::with).orElse(body);
        }

        @Override
        public void close() {
            mirror.close();
        }
    }
}
