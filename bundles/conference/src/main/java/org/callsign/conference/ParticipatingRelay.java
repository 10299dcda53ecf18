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
 * The participating function's part when a peer runs the call (10.1.3.3). It copies the content, and cuts the users
 * afresh for each client, whose transport may take less than the peer's.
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
    public void authorise(SubscriptionTarget subscriptionTarget, AuthorisationCheck check) {
        RosterSubscriptionKey rosterSubscriptionKey = RosterSubscriptionKey.of(subscriptionTarget);
        if (rosterSubscriptionKey
                .user()
                .flatMap(events.site()::user)
                .filter(User::enabled)
                .isEmpty()) {
            check.answer(ConferenceMessages.NOT_ALLOWED);
        } else {
            check.answer(isOver(rosterSubscriptionKey) ? ConferenceMessages.NO_SUCH_CALL : SipResponse.OK);
        }
    }

    @Override
    public void checkStored(SubscriptionTarget subscriptionTarget) {
        RosterSubscriptionKey.of(subscriptionTarget);
    }

    private boolean isOver(RosterSubscriptionKey rosterSubscriptionKey) {
        return optionalServices
                .sessions
                .filter(calls -> calls.mapped(rosterSubscriptionKey.contact()).isEmpty())
                .isPresent();
    }

    @Override
    public Body body(SubscriptionTarget subscriptionTarget) {
        return ConferenceMessages.subscription(RosterSubscriptionKey.of(subscriptionTarget));
    }

    @Override
    public Optional<PeerRequest> onward(SubscriptionTarget subscriptionTarget, Body body) {
        RosterSubscriptionKey rosterSubscriptionKey = RosterSubscriptionKey.of(subscriptionTarget);
        return isOver(rosterSubscriptionKey)
                ? Optional.empty()
                : ConferenceMessages.subscribe(
                        events.site(),
                        events.site().participating(),
                        rosterSubscriptionKey.session(),
                        rosterSubscriptionKey,
                        body);
    }

    @Override
    public Headers headers(SubscriptionRecord subscription) {
        RosterSubscriptionKey rosterSubscriptionKey = RosterSubscriptionKey.of(subscription.interest());
        Site site = events.site();
        return ConferenceMessages.focus(
                site.peerServing(rosterSubscriptionKey.group().uri())
                        .map(Peer::controlling)
                        .orElse(site.participating()),
                rosterSubscriptionKey);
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
    public RelayedSubscriptionState passage(SubscriptionTarget subscriptionTarget, RelayedSubscriptionState.Ends ends) {
        return new RosterPassage(RosterSubscriptionKey.of(subscriptionTarget), ends);
    }

    private final class RosterPassage implements RelayedSubscriptionState {
        private final Ends ends;
        private final RosterAssembler rosterAssembler;
        private final RosterDocuments rosterDocuments;
        private Optional<ConferenceRoster> roster = Optional.empty();
        private Optional<McpttInfo> info = Optional.empty();

        RosterPassage(RosterSubscriptionKey rosterSubscriptionKey, Ends ends) {
            this.ends = ends;
            rosterAssembler = new RosterAssembler(events.loop(), this::show, ends::refresh);
            rosterDocuments = new RosterDocuments(rosterSubscriptionKey, optionalServices);
        }

        /** The peer repeats itself whenever its dialog is tested, which a radio need not hear. */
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
            rosterAssembler.notified(notify);
        }

        @Override
        public boolean isIncomplete() {
            return rosterAssembler.isIncomplete();
        }

        @Override
        public Optional<Body> state(NotifyTrigger notifyTrigger) {
            return roster.map(known -> rosterDocuments.next(known, notifyTrigger))
                    .map(this::withPeersInfo);
        }

        @Override
        public boolean hasMore() {
            return rosterDocuments.hasMore();
        }

        @Override
        public boolean fallBack() {
            return rosterDocuments.fallBack();
        }

        @Override
        public List<Body> lastState(NotifyTrigger notifyTrigger) {
            return roster.stream()
                    .flatMap(known -> rosterDocuments.last(known, notifyTrigger).stream())
                    .map(this::withPeersInfo)
                    .toList();
        }

        private Body withPeersInfo(Body body) {
            return info.map(body::with).orElse(body);
        }

        @Override
        public void close() {
            rosterAssembler.close();
        }
    }
}
