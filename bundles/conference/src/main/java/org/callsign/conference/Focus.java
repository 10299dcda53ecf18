package org.callsign.conference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventPackage;
import org.callsign.events.Events;
import org.callsign.events.Interest;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notice;
import org.callsign.events.Notifier;
import org.callsign.events.Subscription;
import org.callsign.events.Termination;
import org.callsign.ports.call.GroupSession;
import org.callsign.sip.Headers;
import org.callsign.sip.Incoming;

/** The notifier at the controlling and non-controlling functions (10.1.3.4, 10.1.3.5). */
final class Focus implements EventPackage {
    private final Events events;
    private final Neighbours neighbours;
    private final Admission admission;
    private final Conferences conferences;
    private final Notifier notifier;
    private final Map<String, Delivery> deliveries = new HashMap<>();

    Focus(Events events, Neighbours neighbours, Admission admission, Conferences conferences) {
        this.events = events;
        this.neighbours = neighbours;
        this.admission = admission;
        this.conferences = conferences;
        notifier = events.notifier("roster-subscriptions", this);
    }

    /** Handles an initial SUBSCRIBE for a call here. */
    void subscribe(Incoming incoming, GroupSession session, Uri contact, Identity subscriber) {
        Topic topic = new Topic(
                session.group(),
                session.identity(),
                contact,
                subscriber,
                subscriber instanceof UserId && Forms.acceptsIndirection(incoming.request()));
        if (!Admission.namesItsGroup(incoming.request(), session)) {
            incoming.respond(Forms.NOT_ALLOWED);
            return;
        }
        admission.authorise(topic, events.check(answer -> {
            if (!answer.success() || neighbours.session(topic.session()).isEmpty()) {
                incoming.respond(answer.success() ? Forms.NO_SUCH_CALL : answer);
            } else if (Lifetimes.isZero(incoming.request())) {
                Fetch.begin(incoming, topic, conferences.open(session), notifier);
            } else {
                notifier.accept(incoming, topic.interest()).ifPresent(accepted -> accepted(accepted, topic, session));
            }
        }));
    }

    private void accepted(Subscription subscription, Topic topic, GroupSession session) {
        if (session.controlling().isEmpty()) {
            // 10.1.3.4.2: the controlling function notifies all its subscribers of a new one.
            conferences.find(session.identity()).ifPresent(Conference::repeat);
        }
        deliver(subscription, topic, session);
        if (topic.function().isPresent()) {
            // A function needs one subscription, so it has forgotten any other.
            notifier.to(topic.group().uri()).stream()
                    .filter(other -> other.interest().equals(subscription.interest())
                            && !other.id().equals(subscription.id()))
                    .forEach(other -> notifier.end(other, Termination.REJECTED));
        }
    }

    private void deliver(Subscription subscription, Topic topic, GroupSession session) {
        Delivery delivery = new Delivery(subscription, topic, conferences.open(session));
        deliveries.put(subscription.id(), delivery);
        delivery.conference.add(delivery);
    }

    /** The call function is there again: each subscription goes on if its call does. */
    void resume() {
        for (Subscription subscription : notifier.all()) {
            Topic topic = Topic.of(subscription.interest());
            Optional<GroupSession> session =
                    neighbours.session(topic.session()).filter(call -> Admission.takesPart(topic.subscriber(), call));
            if (session.isEmpty()) {
                notifier.end(subscription, Termination.NORESOURCE);
            } else if (!deliveries.containsKey(subscription.id())) {
                deliver(subscription, topic, session.get());
                notifier.changed(subscription, Optional.empty());
            }
        }
    }

    /** Ends the subscriptions of a user, or of another function, that has left a call. */
    void left(GroupSession session, Identity subscriber) {
        List<Subscription> candidates = subscriber instanceof UserId user
                ? notifier.by(user)
                : notifier.to(session.group().uri());
        for (Subscription subscription : candidates) {
            Topic topic = Topic.of(subscription.interest());
            if (topic.subscriber().equals(subscriber) && topic.isAbout(session.identity())) {
                notifier.end(subscription, Termination.NORESOURCE);
            }
        }
    }

    @Override
    public void authorise(Interest interest, AuthorisationCheck check) {
        admission.authorise(Topic.of(interest), check);
    }

    @Override
    public void checkStored(Interest interest) {
        Topic.of(interest);
    }

    @Override
    public Optional<Body> state(Notice notice) {
        return delivery(notice.subscription()).flatMap(delivery -> delivery.next(notice));
    }

    @Override
    public boolean hasMore(Subscription subscription) {
        return delivery(subscription)
                .filter(delivery -> delivery.feed.hasMore())
                .isPresent();
    }

    @Override
    public boolean fallBack(Subscription subscription) {
        return delivery(subscription)
                .filter(delivery -> delivery.feed.fallBack())
                .isPresent();
    }

    @Override
    public List<Body> lastState(Notice notice) {
        Topic topic = Topic.of(notice.interest());
        return conferences
                .find(topic.session())
                .filter(conference -> Admission.takesPart(topic.subscriber(), conference.session()))
                .flatMap(conference -> conference.roster(topic.function()))
                .map(roster -> delivery(notice.subscription())
                        .map(delivery -> delivery.feed)
                        .orElseGet(() -> new Feed(topic, neighbours))
                        .last(roster, notice))
                .orElse(List.of());
    }

    @Override
    public Headers headers(Subscription subscription) {
        Topic topic = delivery(subscription)
                .map(delivery -> delivery.topic)
                .orElseGet(() -> Topic.of(subscription.interest()));
        return Forms.focus(events.site().controlling(), topic);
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
    public void ended(Subscription subscription, boolean forgotten) {
        Optional.ofNullable(deliveries.remove(subscription.id()))
                .ifPresent(delivery -> delivery.conference.remove(delivery));
    }

    private Optional<Delivery> delivery(Subscription subscription) {
        return Optional.ofNullable(deliveries.get(subscription.id()));
    }

    /** A subscription that reads a conference. */
    private final class Delivery implements Reader {
        private final Subscription subscription;
        private final Topic topic;
        private final Conference conference;
        private final Feed feed;

        Delivery(Subscription subscription, Topic topic, Conference conference) {
            this.subscription = subscription;
            this.topic = topic;
            this.conference = conference;
            feed = new Feed(topic, neighbours);
        }

        /** An invited user may have subscribed and then never joined. */
        Optional<Body> next(Notice notice) {
            if (!Admission.takesPart(topic.subscriber(), conference.session())) {
                events.loop().execute(() -> notifier.end(subscription, Termination.NORESOURCE));
                return Optional.empty();
            }
            return conference.read(this).map(roster -> feed.next(roster, notice));
        }

        @Override
        public Optional<GroupId> function() {
            return topic.function();
        }

        @Override
        public void changed() {
            notifier.changed(subscription, Optional.empty());
        }

        @Override
        public void closed() {
            deliveries.remove(subscription.id());
            if (neighbours.sessions.isPresent()) {
                notifier.end(subscription, Termination.NORESOURCE);
            }
        }
    }
}
