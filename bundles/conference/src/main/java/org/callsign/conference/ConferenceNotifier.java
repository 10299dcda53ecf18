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

/** The notifier at the controlling and non-controlling functions (TS 24.379 10.1.3.4, 10.1.3.5). */
final class ConferenceNotifier implements EventPackage {
    private final EventFramework events;
    private final ConferenceOptionalServices optionalServices;
    private final RosterAuthorisation authorisation;
    private final ConferenceStates conferences;
    private final Notifier notifier;
    private final Map<String, RosterSubscription> rosterSubscriptions = new HashMap<>();

    ConferenceNotifier(
            EventFramework events,
            ConferenceOptionalServices optionalServices,
            RosterAuthorisation authorisation,
            ConferenceStates conferences) {
        this.events = events;
        this.optionalServices = optionalServices;
        this.authorisation = authorisation;
        this.conferences = conferences;
        notifier = events.notifier("roster-subscriptions", this);
    }

    /** Handles an initial SUBSCRIBE for a call here. */
    void subscribe(IncomingRequest incoming, GroupSession session, Uri contact, Identity subscriber) {
        RosterSubscriptionKey key = new RosterSubscriptionKey(
                session.group(),
                session.identity(),
                contact,
                subscriber,
                subscriber instanceof UserId && ConferenceMessages.acceptsIndirection(incoming.request()));
        if (!RosterAuthorisation.namesItsGroup(incoming.request(), session)) {
            incoming.respond(ConferenceMessages.NOT_ALLOWED);
            return;
        }
        authorisation.authorise(key, events.check(answer -> {
            if (!answer.success() || optionalServices.session(key.session()).isEmpty()) {
                incoming.respond(answer.success() ? ConferenceMessages.NO_SUCH_CALL : answer);
            } else if (Lifetimes.isZero(incoming.request())) {
                RosterFetch.begin(incoming, key, conferences.open(session), notifier);
            } else {
                notifier.accept(incoming, key.target()).ifPresent(accepted -> accepted(accepted, key, session));
            }
        }));
    }

    private void accepted(SubscriptionRecord subscription, RosterSubscriptionKey key, GroupSession session) {
        if (session.controlling().isEmpty()) {
            // 10.1.3.4.2: the controlling function notifies all its subscribers of a new one.
            conferences.find(session.identity()).ifPresent(ConferenceState::repeat);
        }
        observe(subscription, key, session);
        if (key.function().isPresent()) {
            // A function needs only one subscription, so a new one means that it has lost any earlier one.
            notifier.to(key.group().uri()).stream()
                    .filter(other -> other.interest().equals(subscription.interest())
                            && !other.id().equals(subscription.id()))
                    .forEach(other -> notifier.end(other, TerminationReason.REJECTED));
        }
    }

    private void observe(SubscriptionRecord subscription, RosterSubscriptionKey key, GroupSession session) {
        RosterSubscription rosterSubscription = new RosterSubscription(subscription, key, conferences.open(session));
        rosterSubscriptions.put(subscription.id(), rosterSubscription);
        rosterSubscription.conference.add(rosterSubscription);
    }

    /** The call function is there again: each subscription goes on if its call does. */
    void resume() {
        for (SubscriptionRecord subscription : notifier.all()) {
            RosterSubscriptionKey key = RosterSubscriptionKey.of(subscription.interest());
            Optional<GroupSession> session = optionalServices
                    .session(key.session())
                    .filter(call -> RosterAuthorisation.takesPart(key.subscriber(), call));
            if (session.isEmpty()) {
                notifier.end(subscription, TerminationReason.NORESOURCE);
            } else if (!rosterSubscriptions.containsKey(subscription.id())) {
                observe(subscription, key, session.get());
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
            RosterSubscriptionKey key = RosterSubscriptionKey.of(subscription.interest());
            if (key.subscriber().equals(subscriber) && key.isAbout(session.identity())) {
                notifier.end(subscription, TerminationReason.NORESOURCE);
            }
        }
    }

    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        authorisation.authorise(RosterSubscriptionKey.of(target), check);
    }

    @Override
    public void checkStored(SubscriptionTarget target) {
        RosterSubscriptionKey.of(target);
    }

    @Override
    public Optional<Body> state(NotifyTrigger trigger) {
        return rosterSubscription(trigger.subscription())
                .flatMap(rosterSubscription -> rosterSubscription.next(trigger));
    }

    @Override
    public boolean hasMore(SubscriptionRecord subscription) {
        return rosterSubscription(subscription)
                .filter(rosterSubscription -> rosterSubscription.documents.hasMore())
                .isPresent();
    }

    @Override
    public boolean fallBack(SubscriptionRecord subscription) {
        return rosterSubscription(subscription)
                .filter(rosterSubscription -> rosterSubscription.documents.fallBack())
                .isPresent();
    }

    @Override
    public List<Body> lastState(NotifyTrigger trigger) {
        RosterSubscriptionKey key = RosterSubscriptionKey.of(trigger.interest());
        return conferences
                .find(key.session())
                .filter(conference -> RosterAuthorisation.takesPart(key.subscriber(), conference.session()))
                .flatMap(conference -> conference.roster(key.function()))
                .map(roster -> rosterSubscription(trigger.subscription())
                        .map(rosterSubscription -> rosterSubscription.documents)
                        .orElseGet(() -> new RosterDocuments(key, optionalServices))
                        .last(roster, trigger))
                .orElse(List.of());
    }

    @Override
    public Headers headers(SubscriptionRecord subscription) {
        RosterSubscriptionKey key = rosterSubscription(subscription)
                .map(rosterSubscription -> rosterSubscription.key)
                .orElseGet(() -> RosterSubscriptionKey.of(subscription.interest()));
        return ConferenceMessages.focus(events.site().controlling(), key);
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
        Optional.ofNullable(rosterSubscriptions.remove(subscription.id()))
                .ifPresent(rosterSubscription -> rosterSubscription.conference.remove(rosterSubscription));
    }

    private Optional<RosterSubscription> rosterSubscription(SubscriptionRecord subscription) {
        return Optional.ofNullable(rosterSubscriptions.get(subscription.id()));
    }

    /** A subscription that reads a conference. */
    private final class RosterSubscription implements RosterObserver {
        private final SubscriptionRecord subscription;
        private final RosterSubscriptionKey key;
        private final ConferenceState conference;
        private final RosterDocuments documents;

        RosterSubscription(SubscriptionRecord subscription, RosterSubscriptionKey key, ConferenceState conference) {
            this.subscription = subscription;
            this.key = key;
            this.conference = conference;
            documents = new RosterDocuments(key, optionalServices);
        }

        /** An invited user may have subscribed and then never joined. */
        Optional<Body> next(NotifyTrigger trigger) {
            if (!RosterAuthorisation.takesPart(key.subscriber(), conference.session())) {
                events.loop().execute(() -> notifier.end(subscription, TerminationReason.NORESOURCE));
                return Optional.empty();
            }
            return conference.read(this).map(roster -> documents.next(roster, trigger));
        }

        @Override
        public Optional<GroupId> function() {
            return key.function();
        }

        @Override
        public void changed() {
            notifier.changed(subscription, Optional.empty());
        }

        @Override
        public void closed() {
            rosterSubscriptions.remove(subscription.id());
            if (optionalServices.sessions.isPresent()) {
                notifier.end(subscription, TerminationReason.NORESOURCE);
            }
        }
    }
}
