package org.callsign.events;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.sip.Flow;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Incoming;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/**
 * This server's subscriptions at its peers (RFC 6665 4.1), at most one for each interest. Used on the loop.
 *
 * <p>Nothing in these dialogs expires, so quiet ones are refreshed now and then: that is how a peer that has lost its
 * state is found out.
 */
public final class Subscriber {
    private static final int REFRESHED_PER_SECOND = 1_000;

    private final Events events;
    private final Table<Following.Row> table;
    private final Follower follower;
    private final Map<Interest, Following> byInterest = new LinkedHashMap<>();
    private final Map<String, Consumer<Incoming>> byTag = new HashMap<>();
    private final Sweep<Following> refreshing;
    private long nextSuspicion;

    Subscriber(Events events, Table<Following.Row> table, Follower follower) {
        this.events = events;
        this.table = table;
        this.follower = follower;
        refreshing = new Sweep<>(events, byInterest::values, Following::refresh);
        table.keyedBy(Following.Row::key).restore(row -> {
            follower.checkStored(row.interest());
            byInterest.put(row.interest(), new Following(this, row));
        });
    }

    void start() {
        refreshAll();
        new Sweep<>(events, byInterest::values, Following::probe).patrol();
    }

    /** Subscribes, unless that is done, and stays subscribed through restarts on either side. */
    public void follow(Interest interest) {
        if (!byInterest.containsKey(interest)) {
            follow(interest, follower.subscribe(interest));
        }
    }

    /** The same, with a first SUBSCRIBE that says more than the interest does. */
    public void follow(Interest interest, Optional<ToPeer> first) {
        unfollow(interest);
        Following following =
                new Following(this, new Following.Row(events.loop().token(), interest, Optional.empty()));
        byInterest.put(interest, following);
        following.subscribe(first);
    }

    /** Draws a NOTIFY with the present state. */
    public void refresh(Interest interest) {
        Optional.ofNullable(byInterest.get(interest)).ifPresentOrElse(Following::refresh, () -> follow(interest));
    }

    public void unfollow(Interest interest) {
        Optional.ofNullable(byInterest.get(interest)).ifPresent(Following::unsubscribe);
    }

    public boolean follows(Interest interest) {
        return byInterest.containsKey(interest);
    }

    public List<Interest> interests() {
        return List.copyOf(byInterest.keySet());
    }

    /**
     * Fetches a state once, without the disk.
     *
     * @param outcome the NOTIFY; or the refusal, which is 408 if patience runs out
     */
    public void fetch(ToPeer subscribe, Duration patience, Consumer<Message> outcome) {
        fetch(subscribe, patience, notify -> true, outcome);
    }

    /** The same for a state that may come in pieces: each NOTIFY with a body is offered until one completes it. */
    void fetch(ToPeer subscribe, Duration patience, Predicate<Request> completes, Consumer<Message> outcome) {
        Request request = initial(subscribe, 0);
        String tag = request.fromTag().orElseThrow();
        Timer timer = events.loop().after(patience, () -> {
            byTag.remove(tag);
            outcome.accept(Response.of(408));
        });
        Consumer<Message> finish = message -> {
            if (byTag.remove(tag) != null) {
                timer.cancel();
                outcome.accept(message);
            }
        };
        byTag.put(tag, incoming -> {
            Request notify = incoming.request();
            boolean genuine = notify.callId().equals(request.callId()) && incoming.isFrom(subscribe.flow());
            incoming.respond(genuine ? Response.OK : Response.DOES_NOT_EXIST);
            if (genuine
                    && ((!notify.body().isEmpty() && completes.test(notify))
                            || Termination.of(notify).isPresent())) {
                finish.accept(notify);
            }
        });
        events.sip().send(request, subscribe.flow(), events.loop().reply(response -> {
            if (response.status() >= 300) {
                finish.accept(response);
            }
        }));
    }

    boolean handle(Incoming notify) {
        Consumer<Incoming> handler = byTag.get(notify.localTag());
        if (handler != null) {
            handler.accept(notify);
        }
        return handler != null;
    }

    /** A peer that has lost one subscription has probably lost them all. */
    void suspectAll() {
        if (events.loop().elapsedNanos() >= nextSuspicion) {
            nextSuspicion = events.loop().elapsedNanos() + Sweep.QUIET.toNanos();
            refreshAll();
        }
    }

    void refreshAll() {
        refreshing.round(REFRESHED_PER_SECOND);
    }

    Request initial(ToPeer subscribe, long seconds) {
        Request request = subscribe.request().plus(lifetime(subscribe.flow(), seconds));
        return events.sip().originate(events.feature(), subscribe.from(), request);
    }

    Headers lifetime(Flow flow, long seconds) {
        return Headers.NONE
                .plus("Contact", HeaderValue.address(events.sip().contact(flow)))
                .plus("Expires", Long.toString(seconds));
    }

    void listen(String tag, Consumer<Incoming> handler) {
        byTag.put(tag, handler);
    }

    void stopListening(String tag) {
        byTag.remove(tag);
    }

    void store(Following.Row row) {
        table.put(row.key(), row);
    }

    void remove(Following.Row row) {
        byInterest.remove(row.interest());
        table.remove(row.key());
    }

    Events events() {
        return events;
    }

    Follower follower() {
        return follower;
    }
}
