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
import org.callsign.events.EventFramework;
import org.callsign.events.EventPackage;
import org.callsign.events.Lifetimes;
import org.callsign.events.Notifier;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.SubscriptionRecord;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.TerminationReason;
import org.callsign.ports.call.GroupSession;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;

/** The notifier at the controlling and non-controlling functions (10.1.3.4, 10.1.3.5). */
final class ConferenceNotifier implements EventPackage {
    private final EventFramework events;
    private final ConferenceOptionalServices optionalServices;
    private final RosterAuthorisation rosterAuthorisation;
    private final ConferenceStates conferences;
    private final Notifier notifier;
    private final Map<String, Delivery> deliveries = new HashMap<>();

    ConferenceNotifier(
            EventFramework events,
            ConferenceOptionalServices optionalServices,
            RosterAuthorisation rosterAuthorisation,
            ConferenceStates conferences) {
        this.events = events;
        this.optionalServices = optionalServices;
        this.rosterAuthorisation = rosterAuthorisation;
        this.conferences = conferences;
        notifier = events.notifier("roster-subscriptions", this);
    }

    /** Handles an initial SUBSCRIBE for a call here. */
    void subscribe(IncomingRequest incoming, GroupSession session, Uri contact, Identity subscriber) {
        RosterSubscriptionKey topic = new RosterSubscriptionKey(
                session.group(),
                session.identity(),
                contact,
                subscriber,
                subscriber instanceof UserId && ConferenceMessages.acceptsIndirection(incoming.request()));
        if (!RosterAuthorisation.namesItsGroup(incoming.request(), session)) {
            incoming.respond(ConferenceMessages.NOT_ALLOWED);
            return;
        }
        rosterAuthorisation.authorise(topic, events.check(answer -> {
            if (!answer.success() || optionalServices.session(topic.session()).isEmpty()) {
                incoming.respond(answer.success() ? ConferenceMessages.NO_SUCH_CALL : answer);
            } else if (Lifetimes.isZero(incoming.request())) {
                RosterFetch.begin(incoming, topic, conferences.open(session), notifier);
            } else {
                notifier.accept(incoming, topic.interest()).ifPresent(accepted -> accepted(accepted, topic, session));
            }
        }));
    }

    private void accepted(SubscriptionRecord subscription, RosterSubscriptionKey topic, GroupSession session) {
        if (session.controlling().isEmpty()) {
            // 10.1.3.4.2: the controlling function notifies all its subscribers of a new one.
            conferences.find(session.identity()).ifPresent(ConferenceState::repeat);
        }
        deliver(subscription, topic, session);
        if (topic.function().isPresent()) {
            // A function needs one subscription, so it has forgotten any other.
            notifier.to(topic.group().uri()).stream()
                    .filter(other -> other.interest().equals(subscription.interest())
                            && !other.id().equals(subscription.id()))
                    .forEach(other -> notifier.end(other, TerminationReason.REJECTED));
        }
    }

    private void deliver(SubscriptionRecord subscription, RosterSubscriptionKey topic, GroupSession session) {
        Delivery delivery = new Delivery(subscription, topic, conferences.open(session));
        deliveries.put(subscription.id(), delivery);
        delivery.conference.add(delivery);
    }

    /** The call function is there again: each subscription goes on if its call does. */
    void resume() {
        for (SubscriptionRecord subscription : notifier.all()) {
            RosterSubscriptionKey topic = RosterSubscriptionKey.of(subscription.interest());
            Optional<GroupSession> session = optionalServices
                    .session(topic.session())
                    .filter(call -> RosterAuthorisation.takesPart(topic.subscriber(), call));
            if (session.isEmpty()) {
                notifier.end(subscription, TerminationReason.NORESOURCE);
            } else if (!deliveries.containsKey(subscription.id())) {
                deliver(subscription, topic, session.get());
                notifier.changed(subscription, Optional.empty());
            }
        }
    }

    /** Ends the subscriptions of a user, or of another function, that has left a call. */
    void left(GroupSession session, Identity subscriber) {
        List<SubscriptionRecord> candidates = subscriber instanceof UserId user
                ? notifier.by(user)
                : notifier.to(session.group().uri());
        for (SubscriptionRecord subscription : candidates) {
            RosterSubscriptionKey topic = RosterSubscriptionKey.of(subscription.interest());
            if (topic.subscriber().equals(subscriber) && topic.isAbout(session.identity())) {
                notifier.end(subscription, TerminationReason.NORESOURCE);
            }
        }
    }

    @Override
    public void authorise(SubscriptionTarget subscriptionTarget, AuthorisationCheck check) {
        rosterAuthorisation.authorise(RosterSubscriptionKey.of(subscriptionTarget), check);
    }

    @Override
    public void checkStored(SubscriptionTarget subscriptionTarget) {
        RosterSubscriptionKey.of(subscriptionTarget);
    }

    @Override
    public Optional<Body> state(NotifyTrigger notifyTrigger) {
        return delivery(notifyTrigger.subscription()).flatMap(delivery -> delivery.next(notifyTrigger));
    }

    @Override
    public boolean hasMore(SubscriptionRecord subscription) {
        return delivery(subscription)
                .filter(delivery -> delivery.rosterDocuments.hasMore())
                .isPresent();
    }

    @Override
    public boolean fallBack(SubscriptionRecord subscription) {
        return delivery(subscription)
                .filter(delivery -> delivery.rosterDocuments.fallBack())
                .isPresent();
    }

    @Override
    public List<Body> lastState(NotifyTrigger notifyTrigger) {
        RosterSubscriptionKey topic = RosterSubscriptionKey.of(notifyTrigger.interest());
        return conferences
                .find(topic.session())
                .filter(conference -> RosterAuthorisation.takesPart(topic.subscriber(), conference.session()))
                .flatMap(conference -> conference.roster(topic.function()))
                .map(roster -> delivery(notifyTrigger.subscription())
                        .map(delivery -> delivery.rosterDocuments)
                        .orElseGet(() -> new RosterDocuments(topic, optionalServices))
                        .last(roster, notifyTrigger))
                .orElse(List.of());
    }

    @Override
    public Headers headers(SubscriptionRecord subscription) {
        RosterSubscriptionKey topic = delivery(subscription)
                .map(delivery -> delivery.topic)
                .orElseGet(() -> RosterSubscriptionKey.of(subscription.interest()));
        return ConferenceMessages.focus(events.site().controlling(), topic);
    }

    @Override
    public Headers notifyHeaders() {
        return ConferenceMessages.NOTIFY;
    }

    @Override
    public boolean revealsChanges() {
        return false;
    }

    @Override
    public void ended(SubscriptionRecord subscription, boolean forgotten) {
        Optional.ofNullable(deliveries.remove(subscription.id()))
                .ifPresent(delivery -> delivery.conference.remove(delivery));
    }

    private Optional<Delivery> delivery(SubscriptionRecord subscription) {
        return Optional.ofNullable(deliveries.get(subscription.id()));
    }

    /** A subscription that reads a conference. */
    private final class Delivery implements RosterObserver {
        private final SubscriptionRecord subscription;
        private final RosterSubscriptionKey topic;
        private final ConferenceState conference;
        private final RosterDocuments rosterDocuments;

        Delivery(SubscriptionRecord subscription, RosterSubscriptionKey topic, ConferenceState conference) {
            this.subscription = subscription;
            this.topic = topic;
            this.conference = conference;
            rosterDocuments = new RosterDocuments(topic, optionalServices);
        }

        /** An invited user may have subscribed and then never joined. */
        Optional<Body> next(NotifyTrigger notifyTrigger) {
            if (!RosterAuthorisation.takesPart(topic.subscriber(), conference.session())) {
                events.loop().execute(() -> notifier.end(subscription, TerminationReason.NORESOURCE));
                return Optional.empty();
            }
            return conference.read(this).map(roster -> rosterDocuments.next(roster, notifyTrigger));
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
            if (optionalServices.sessions.isPresent()) {
                notifier.end(subscription, TerminationReason.NORESOURCE);
            }
        }
    }
}
