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
 * Subscriptions that this server passes on to a peer, as a back-to-back agent (TS 24.379 9.2.2.2.10, 9.2.2.2.16,
 * 9A.2.2.2.9, 10.1.3.3). The client's dialog stands while the one behind it is made again.
 */
public final class SubscriptionRelay {
    private static final String DOWNSTREAM = "downstream";
    private static final Duration FETCH_PATIENCE = Duration.ofSeconds(16);

    private final EventFramework events;
    private final Route route;
    private final Notifier notifier;
    private final Subscriber subscriber;
    private final Map<String, Consumer<SipResponse>> undecided = new HashMap<>();
    private final Map<String, RelayedSubscriptionState> passages = new HashMap<>();

    /** The part that depends on what is subscribed to. */
    public interface Route extends SubscriptionRules {
        /** The body of a SUBSCRIBE for this interest, for when the client's own is long gone. */
        Body body(SubscriptionTarget subscriptionTarget);

        /** The SUBSCRIBE with this body for the peer that has the resource, if one does. */
        Optional<PeerRequest> onward(SubscriptionTarget subscriptionTarget, Body body);

        /** What becomes of the peer's NOTIFYs for one subscription. */
        default RelayedSubscriptionState passage(
                SubscriptionTarget subscriptionTarget, RelayedSubscriptionState.Ends ends) {
            return RelayedSubscriptionState.ofPresence(ends);
        }
    }

    /** @param name the stem of its two tables' names */
    public SubscriptionRelay(EventFramework events, String name, Route route) {
        this.events = events;
        this.route = route;
        notifier = events.notifier(name + "-relayed", new Downstream());
        subscriber = events.subscriber(name + "-upstream", new Upstream());
    }

    /** Drops what a crash left half made. */
    public void start() {
        subscriber.interests().stream()
                .filter(upstream -> notifier.withId(id(upstream)).isEmpty())
                .forEach(subscriber::unfollow);
    }

    /** Handles an initial SUBSCRIBE, answering it as the peer does. */
    public void subscribe(IncomingRequest incoming, SubscriptionTarget subscriptionTarget, Body onward) {
        notifier.expect(incoming, subscriptionTarget);
        route.authorise(subscriptionTarget, events.check(answer -> {
            Optional<PeerRequest> first = route.onward(subscriptionTarget, onward);
            if (!answer.success() || first.isEmpty()) {
                notifier.refuse(incoming, subscriptionTarget, answer.success() ? SipResponse.of(404) : answer);
            } else if (!events.loop().writable() && route.revealsChanges()) {
                notifier.refuse(incoming, subscriptionTarget, SipResponse.STORE_FAILING);
            } else if (Lifetimes.isZero(incoming.request())) {
                fetch(incoming, subscriptionTarget, first.get());
            } else {
                SubscriptionTarget upstream = upstream(subscriptionTarget, incoming.localTag());
                undecided.put(incoming.localTag(), response -> decided(incoming, subscriptionTarget, response));
                subscriber.follow(upstream, first);
            }
        }));
    }

    private void fetch(IncomingRequest incoming, SubscriptionTarget subscriptionTarget, PeerRequest onward) {
        RelayedSubscriptionState relayedSubscriptionState = passage(upstream(subscriptionTarget, incoming.localTag()));
        Predicate<SipRequest> completes = notify -> {
            relayedSubscriptionState.notified(notify);
            return !relayedSubscriptionState.isIncomplete();
        };
        subscriber.fetch(onward, FETCH_PATIENCE, completes, outcome -> {
            if (outcome instanceof SipResponse refusal) {
                notifier.refuse(incoming, subscriptionTarget, refusal.relayed());
            } else {
                notifier.accept(incoming, subscriptionTarget);
            }
            drop(subscriptionTarget, incoming.localTag());
        });
    }

    private RelayedSubscriptionState passage(SubscriptionTarget upstream) {
        return passages.computeIfAbsent(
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

    private Optional<RelayedSubscriptionState> passage(SubscriptionRecord subscription) {
        return Optional.ofNullable(passages.get(subscription.id()));
    }

    private void decided(IncomingRequest incoming, SubscriptionTarget subscriptionTarget, SipResponse response) {
        if (!response.success()) {
            notifier.refuse(incoming, subscriptionTarget, response.relayed());
        }
        if (!response.success() || notifier.accept(incoming, subscriptionTarget).isEmpty()) {
            drop(subscriptionTarget, incoming.localTag());
        }
    }

    private void drop(SubscriptionTarget subscriptionTarget, String id) {
        Optional.ofNullable(passages.remove(id)).ifPresent(RelayedSubscriptionState::close);
        subscriber.unfollow(upstream(subscriptionTarget, id));
    }

    private static SubscriptionTarget upstream(SubscriptionTarget subscriptionTarget, String id) {
        return subscriptionTarget.with(DOWNSTREAM, Optional.of(id));
    }

    private static String id(SubscriptionTarget upstream) {
        return upstream.value(DOWNSTREAM).orElseThrow();
    }

    private final class Downstream implements EventPackage {
        @Override
        public void authorise(SubscriptionTarget subscriptionTarget, AuthorisationCheck check) {
            route.authorise(subscriptionTarget, check);
        }

        @Override
        public void checkStored(SubscriptionTarget subscriptionTarget) {
            route.checkStored(subscriptionTarget);
        }

        @Override
        public Optional<Body> state(NotifyTrigger notifyTrigger) {
            return passage(notifyTrigger.subscription())
                    .flatMap(relayedSubscriptionState -> relayedSubscriptionState.state(notifyTrigger));
        }

        @Override
        public boolean hasMore(SubscriptionRecord subscription) {
            return passage(subscription)
                    .filter(RelayedSubscriptionState::hasMore)
                    .isPresent();
        }

        @Override
        public boolean fallBack(SubscriptionRecord subscription) {
            return passage(subscription)
                    .filter(RelayedSubscriptionState::fallBack)
                    .isPresent();
        }

        @Override
        public List<Body> lastState(NotifyTrigger notifyTrigger) {
            return passage(notifyTrigger.subscription())
                    .map(relayedSubscriptionState -> relayedSubscriptionState.lastState(notifyTrigger))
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
            passage(upstream).notified(notify);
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
