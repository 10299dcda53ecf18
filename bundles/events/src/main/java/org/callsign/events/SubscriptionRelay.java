package org.callsign.events;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.codec.Body;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/**
 * Subscriptions that this server passes on to a peer, as a back-to-back user agent (TS 24.379 9.2.2.2.10, 9.2.2.2.16,
 * 9A.2.2.2.9, 10.1.3.3). The client's dialog survives when the dialog with the peer has to be made again.
 */
public final class SubscriptionRelay {
    private static final String DOWNSTREAM = "downstream";
    private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(16);

    private final EventFramework events;
    private final Route route;
    private final Notifier notifier;
    private final Subscriber subscriber;
    private final Map<String, Consumer<SipResponse>> undecided = new HashMap<>();
    private final Map<String, RelayedSubscriptionState> relayedStates = new HashMap<>();

    /** The part that depends on what is subscribed to. */
    public interface Route extends SubscriptionRules {
        /** The body of a SUBSCRIBE for this target, used when the client's own request is no longer at hand. */
        Body body(SubscriptionTarget target);

        /** The SUBSCRIBE with this body for the peer that has the resource, if one does. */
        Optional<PeerRequest> onward(SubscriptionTarget target, Body body);

        /** Makes the object that turns the peer's NOTIFYs for one subscription into the client's. */
        default RelayedSubscriptionState passage(SubscriptionTarget target, RelayedSubscriptionState.Ends ends) {
            return RelayedSubscriptionState.ofPresence(ends);
        }
    }

    /** @param name the prefix of the names of its two tables */
    public SubscriptionRelay(EventFramework events, String name, Route route) {
        this.events = events;
        this.route = route;
        notifier = events.notifier(name + "-relayed", new Downstream());
        subscriber = events.subscriber(name + "-upstream", new Upstream());
    }

    /** Ends each subscription at a peer that a crash left without its client's subscription. */
    public void start() {
        subscriber.interests().stream()
                .filter(upstream -> notifier.withId(id(upstream)).isEmpty())
                .forEach(subscriber::unfollow);
    }

    /** Handles an initial SUBSCRIBE, answering it as the peer does. */
    public void subscribe(IncomingRequest incoming, SubscriptionTarget target, Body onward) {
        notifier.expect(incoming, target);
        route.authorise(target, events.check(answer -> {
            Optional<PeerRequest> first = route.onward(target, onward);
            if (!answer.success() || first.isEmpty()) {
                notifier.refuse(incoming, target, answer.success() ? SipResponse.of(404) : answer);
            } else if (!events.loop().writable() && route.revealsChanges()) {
                notifier.refuse(incoming, target, SipResponse.STORE_FAILING);
            } else if (Lifetimes.isZero(incoming.request())) {
                fetch(incoming, target, first.get());
            } else {
                SubscriptionTarget upstream = upstream(target, incoming.localTag());
                undecided.put(incoming.localTag(), response -> decided(incoming, target, response));
                subscriber.follow(upstream, first);
            }
        }));
    }

    private void fetch(IncomingRequest incoming, SubscriptionTarget target, PeerRequest onward) {
        RelayedSubscriptionState relayed = relayedState(upstream(target, incoming.localTag()));
        Predicate<SipRequest> completes = notify -> {
            relayed.notified(notify);
            return !relayed.isIncomplete();
        };
        subscriber.fetch(onward, FETCH_TIMEOUT, completes, outcome -> {
            if (outcome instanceof SipResponse refusal) {
                notifier.refuse(incoming, target, refusal.relayed());
            } else {
                notifier.accept(incoming, target);
            }
            drop(target, incoming.localTag());
        });
    }

    private RelayedSubscriptionState relayedState(SubscriptionTarget upstream) {
        return relayedStates.computeIfAbsent(
                id(upstream),
                id -> route.passage(upstream, new RelayedSubscriptionState.Ends() {
                    @Override
                    public void changed(Optional<String> cause) {
                        notifier.withId(id).ifPresent(subscription -> notifier.changed(subscription, cause));
                    }

                    @Override
                    public void refresh() {
                        notifier.withId(id).ifPresent(subscription -> subscriber.refresh(upstream));
                    }
                }));
    }

    private Optional<RelayedSubscriptionState> relayedState(SubscriptionRecord subscription) {
        return Optional.ofNullable(relayedStates.get(subscription.id()));
    }

    private void decided(IncomingRequest incoming, SubscriptionTarget target, SipResponse response) {
        if (!response.success()) {
            notifier.refuse(incoming, target, response.relayed());
        }
        if (!response.success() || notifier.accept(incoming, target).isEmpty()) {
            drop(target, incoming.localTag());
        }
    }

    private void drop(SubscriptionTarget target, String id) {
        Optional.ofNullable(relayedStates.remove(id)).ifPresent(RelayedSubscriptionState::close);
        subscriber.unfollow(upstream(target, id));
    }

    private static SubscriptionTarget upstream(SubscriptionTarget target, String id) {
        return target.with(DOWNSTREAM, Optional.of(id));
    }

    private static String id(SubscriptionTarget upstream) {
        return upstream.value(DOWNSTREAM).orElseThrow();
    }

    private final class Downstream implements EventPackage {
        @Override
        public void authorise(SubscriptionTarget target, AuthorisationCheck check) {
            route.authorise(target, check);
        }

        @Override
        public void checkStored(SubscriptionTarget target) {
            route.checkStored(target);
        }

        @Override
        public Optional<Body> state(NotifyTrigger trigger) {
            return relayedState(trigger.subscription()).flatMap(relayed -> relayed.state(trigger));
        }

        @Override
        public boolean hasMore(SubscriptionRecord subscription) {
            return relayedState(subscription)
                    .filter(RelayedSubscriptionState::hasMore)
                    .isPresent();
        }

        @Override
        public boolean fallBack(SubscriptionRecord subscription) {
            return relayedState(subscription)
                    .filter(RelayedSubscriptionState::fallBack)
                    .isPresent();
        }

        @Override
        public List<Body> lastState(NotifyTrigger trigger) {
            return relayedState(trigger.subscription())
                    .map(relayed -> relayed.lastState(trigger))
                    .orElse(List.of());
        }

        @Override
        public Headers headers(SubscriptionRecord subscription) {
            return route.headers(subscription);
        }

        @Override
        public Headers notifyHeaders() {
            return route.notifyHeaders();
        }

        @Override
        public boolean revealsChanges() {
            return route.revealsChanges();
        }

        @Override
        public void ended(SubscriptionRecord subscription, boolean forgotten) {
            drop(subscription.interest(), subscription.id());
        }
    }

    private final class Upstream implements SubscriberEventPackage {
        @Override
        public void checkStored(SubscriptionTarget upstream) {
            if (upstream.value(DOWNSTREAM).isEmpty()) {
                throw new IllegalArgumentException("it names no client's subscription");
            }
            route.checkStored(upstream);
        }

        @Override
        public Optional<PeerRequest> subscribe(SubscriptionTarget upstream) {
            return route.onward(upstream, route.body(upstream));
        }

        @Override
        public void answered(SubscriptionTarget upstream, SipResponse response) {
            Optional.ofNullable(undecided.remove(id(upstream))).ifPresent(waiting -> waiting.accept(response));
        }

        @Override
        public void notified(SubscriptionTarget upstream, SipRequest notify) {
            relayedState(upstream).notified(notify);
        }

        @Override
        public boolean waitsForDisk() {
            return route.revealsChanges();
        }

        @Override
        public void ended(SubscriptionTarget upstream, TerminationReason why) {
            answered(upstream, SipResponse.FORBIDDEN);
            notifier.withId(id(upstream)).ifPresent(subscription -> notifier.end(subscription, why));
        }
    }
}
