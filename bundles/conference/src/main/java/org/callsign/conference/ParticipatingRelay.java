package org.callsign.conference;

import java.util.List;
import java.util.Optional;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.NotifyTrigger;
import org.callsign.events.PeerRequest;
import org.callsign.events.RelayedSubscriptionState;
import org.callsign.events.SubscriptionRecord;
import org.callsign.events.SubscriptionRelay;
import org.callsign.events.SubscriptionTarget;
import org.callsign.sip.Headers;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;
import org.callsign.site.User;

/**
 * The participating function, when a peer runs the call (TS 24.379 10.1.3.3). It copies the peer's roster, and splits
 * it again for each client, whose transport may take smaller messages than the peer's.
 */
final class ParticipatingRelay implements SubscriptionRelay.Route {
    private final EventFramework events;
    private final ConferenceOptionalServices optionalServices;

    /** A call's clients hear of a change one after another, so they can share the first one's roster. */
    private ConferenceRoster latest = new ConferenceRoster(List.of());

    ParticipatingRelay(EventFramework events, ConferenceOptionalServices optionalServices) {
        this.events = events;
        this.optionalServices = optionalServices;
    }

    /** The peer decides, for as long as the user is enabled and the client's identity stands for its call. */
    @Override
    public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
        RosterSubscriptionKey key = RosterSubscriptionKey.of(target);
        if (key.user().flatMap(events.site()::user).filter(User::enabled).isEmpty()) {
            check.answer(ConferenceMessages.NOT_ALLOWED);
        } else {
            check.answer(isOver(key) ? ConferenceMessages.NO_SUCH_CALL : SipResponse.OK);
        }
    }

    @Override
    public void checkStored(SubscriptionTarget target) {
        RosterSubscriptionKey.of(target);
    }

    private boolean isOver(RosterSubscriptionKey key) {
        return optionalServices
                .sessions
                .filter(calls -> calls.mapped(key.contact()).isEmpty())
                .isPresent();
    }

    @Override
    public Body body(SubscriptionTarget target) {
        return ConferenceMessages.subscription(RosterSubscriptionKey.of(target));
    }

    @Override
    public Optional<PeerRequest> onward(SubscriptionTarget target, Body body) {
        RosterSubscriptionKey key = RosterSubscriptionKey.of(target);
        return isOver(key)
                ? Optional.empty()
                : ConferenceMessages.subscribe(events.site(), events.site().participating(), key.session(), key, body);
    }

    @Override
    public Headers headers(SubscriptionRecord subscription) {
        RosterSubscriptionKey key = RosterSubscriptionKey.of(subscription.interest());
        Site site = events.site();
        return ConferenceMessages.focus(
                site.peerServing(key.group().uri()).map(Peer::controlling).orElse(site.participating()), key);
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
    public RelayedSubscriptionState passage(SubscriptionTarget target, RelayedSubscriptionState.Ends ends) {
        return new RelayedRoster(RosterSubscriptionKey.of(target), ends);
    }

    private final class RelayedRoster implements RelayedSubscriptionState {
        private final Ends ends;
        private final RosterAssembler assembler;
        private final RosterDocuments documents;
        private Optional<ConferenceRoster> roster = Optional.empty();
        private Optional<McpttInfo> info = Optional.empty();

        RelayedRoster(RosterSubscriptionKey key, Ends ends) {
            this.ends = ends;
            assembler = new RosterAssembler(events.loop(), this::show, ends::refresh);
            documents = new RosterDocuments(key, optionalServices);
        }

        /** The peer repeats its roster whenever its dialog is tested. The client is notified only of a change. */
        private ConferenceRoster show(ConferenceRoster received) {
            if (roster.filter(received::listsTheSameAs).isEmpty()) {
                latest = received.listsTheSameAs(latest) ? latest : received;
                roster = Optional.of(latest);
                ends.changed(Optional.empty());
            }
            return roster.orElseThrow();
        }

        @Override
        public void notified(SipRequest notify) {
            info = notify.part(McpttInfo.class).or(() -> info);
            assembler.notified(notify);
        }

        @Override
        public boolean isIncomplete() {
            return assembler.isIncomplete();
        }

        @Override
        public Optional<Body> state(NotifyTrigger trigger) {
            return roster.map(known -> documents.next(known, trigger)).map(this::withPeersInfo);
        }

        @Override
        public boolean hasMore() {
            return documents.hasMore();
        }

        @Override
        public boolean fallBack() {
            return documents.fallBack();
        }

        @Override
        public List<Body> lastState(NotifyTrigger trigger) {
            return roster.stream()
                    .flatMap(known -> documents.last(known, trigger).stream())
                    .map(this::withPeersInfo)
                    .toList();
        }

        private Body withPeersInfo(Body body) {
            return info.map(body::with).orElse(body);
        }

        @Override
        public void close() {
            assembler.close();
        }
    }
}
