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
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/**
 * Subscriptions that this server passes on to a peer, as a back-to-back agent (TS 24.379 9.2.2.2.10, 9.2.2.2.16,
 * 9A.2.2.2.9, 10.1.3.3). The client's dialog stands while the one behind it is made again.
 */
public final class Relay {
    private static final String DOWNSTREAM = "downstream";
    private static final Duration FETCH_PATIENCE = Duration.ofSeconds(16);

    private final Events events;
    private final Route route;
    private final Notifier notifier;
    private final Subscriber subscriber;
    private final Map<String, Consumer<Response>> undecided = new HashMap<>();
    private final Map<String, Passage> passages = new HashMap<>();

    /** The part that depends on what is subscribed to. */
    public interface Route extends Terms {
        /** The body of a SUBSCRIBE for this interest, for when the client's own is long gone. */
        Body body(Interest interest);

        /** The SUBSCRIBE with this body for the peer that has the resource, if one does. */
        Optional<ToPeer> onward(Interest interest, Body body);

        /** What becomes of the peer's NOTIFYs for one subscription. */
        default Passage passage(Interest interest, Passage.Ends ends) {
            return Passage.ofPresence(ends);
        }
    }

    /** @param name the stem of its two tables' names */
    public Relay(Events events, String name, Route route) {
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
    public void subscribe(Incoming incoming, Interest interest, Body onward) {
        notifier.expect(incoming, interest);
        route.authorise(interest, events.check(answer -> {
            Optional<ToPeer> first = route.onward(interest, onward);
            if (!answer.success() || first.isEmpty()) {
                notifier.refuse(incoming, interest, answer.success() ? Response.of(404) : answer);
            } else if (!events.loop().writable() && route.revealsChanges()) {
                notifier.refuse(incoming, interest, Response.STORE_FAILING);
            } else if (Lifetimes.isZero(incoming.request())) {
                fetch(incoming, interest, first.get());
            } else {
                Interest upstream = upstream(interest, incoming.localTag());
                undecided.put(incoming.localTag(), response -> decided(incoming, interest, response));
                subscriber.follow(upstream, first);
            }
        }));
    }

    private void fetch(Incoming incoming, Interest interest, ToPeer onward) {
        Passage passage = passage(upstream(interest, incoming.localTag()));
        Predicate<Request> completes = notify -> {
            passage.notified(notify);
            return !passage.isIncomplete();
        };
        subscriber.fetch(onward, FETCH_PATIENCE, completes, outcome -> {
            if (outcome instanceof Response refusal) {
                notifier.refuse(incoming, interest, refusal.relayed());
            } else {
                notifier.accept(incoming, interest);
            }
            drop(interest, incoming.localTag());
        });
    }

    private Passage passage(Interest upstream) {
        return passages.computeIfAbsent(
                id(upstream),
                id -> route.passage(upstream, new Passage.Ends() {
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

    private Optional<Passage> passage(Subscription subscription) {
        return Optional.ofNullable(passages.get(subscription.id()));
    }

    private void decided(Incoming incoming, Interest interest, Response response) {
        if (!response.success()) {
            notifier.refuse(incoming, interest, response.relayed());
        }
        if (!response.success() || notifier.accept(incoming, interest).isEmpty()) {
            drop(interest, incoming.localTag());
        }
    }

    private void drop(Interest interest, String id) {
        Optional.ofNullable(passages.remove(id)).ifPresent(Passage::close);
        subscriber.unfollow(upstream(interest, id));
    }

    private static Interest upstream(Interest interest, String id) {
        return interest.with(DOWNSTREAM, Optional.of(id));
    }

    private static String id(Interest upstream) {
        return upstream.value(DOWNSTREAM).orElseThrow();
    }

    private final class Downstream implements EventPackage {
        @Override
        public void authorise(Interest interest, AuthorisationCheck check) {
            route.authorise(interest, check);
        }

        @Override
        public void checkStored(Interest interest) {
            route.checkStored(interest);
        }

        @Override
        public Optional<Body> state(Notice notice) {
            return passage(notice.subscription()).flatMap(passage -> passage.state(notice));
        }

        @Override
        public boolean hasMore(Subscription subscription) {
            return passage(subscription).filter(Passage::hasMore).isPresent();
        }

        @Override
        public boolean fallBack(Subscription subscription) {
            return passage(subscription).filter(Passage::fallBack).isPresent();
        }

        @Override
        public List<Body> lastState(Notice notice) {
            return passage(notice.subscription())
                    .map(passage -> passage.lastState(notice))
                    .orElse(List.of());
        }

        @Override
        public Headers headers(Subscription subscription) {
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
        public void ended(Subscription subscription, boolean forgotten) {
            drop(subscription.interest(), subscription.id());
        }
    }

    private final class Upstream implements Follower {
        @Override
        public void checkStored(Interest upstream) {
            if (upstream.value(DOWNSTREAM).isEmpty()) {
                throw new IllegalArgumentException("it names no client's subscription");
            }
            route.checkStored(upstream);
        }

        @Override
        public Optional<ToPeer> subscribe(Interest upstream) {
            return route.onward(upstream, route.body(upstream));
        }

        @Override
        public void answered(Interest upstream, Response response) {
            Optional.ofNullable(undecided.remove(id(upstream))).ifPresent(waiting -> waiting.accept(response));
        }

        @Override
        public void notified(Interest upstream, Request notify) {
            passage(upstream).notified(notify);
        }

        @Override
        public boolean waitsForDisk() {
            return route.revealsChanges();
        }

        @Override
        public void ended(Interest upstream, Termination why) {
            answered(upstream, Response.FORBIDDEN);
            notifier.withId(id(upstream)).ifPresent(subscription -> notifier.end(subscription, why));
        }
    }
}
