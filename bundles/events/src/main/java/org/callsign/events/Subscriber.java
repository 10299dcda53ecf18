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
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/**
 * This server's subscriptions at its peers (RFC 6665 4.1), at most one for each target. Used on the loop.
 *
 * <p>These subscriptions never expire, so idle ones are refreshed now and then to detect a peer that has lost its
 * state.
 */
public final class Subscriber {
    private static final int REFRESHED_PER_SECOND = 1_000;

    private final EventFramework events;
    private final Table<ClientSubscription.Row> table;
    private final SubscriberEventPackage eventPackage;
    private final Map<SubscriptionTarget, ClientSubscription> byTarget = new LinkedHashMap<>();
    private final Map<String, Consumer<IncomingRequest>> byTag = new HashMap<>();
    private final PacedIteration<ClientSubscription> refreshing;
    private long nextRefreshAll;

    Subscriber(EventFramework events, Table<ClientSubscription.Row> table, SubscriberEventPackage eventPackage) {
        this.events = events;
        this.table = table;
        this.eventPackage = eventPackage;
        refreshing = new PacedIteration<>(events, byTarget::values, ClientSubscription::refresh);
        table.keyedBy(ClientSubscription.Row::key).restore(row -> {
            eventPackage.checkStored(row.interest());
            byTarget.put(row.interest(), new ClientSubscription(this, row));
        });
    }

    void start() {
        refreshAll();
        new PacedIteration<>(events, byTarget::values, ClientSubscription::probe).probePeriodically();
    }

    /** Subscribes, unless that is done, and stays subscribed through restarts on either side. */
    public void follow(SubscriptionTarget target) {
        if (!byTarget.containsKey(target)) {
            follow(target, eventPackage.subscribe(target));
        }
    }

    /** The same, with a given first SUBSCRIBE, which may carry more than the stored target does. */
    public void follow(SubscriptionTarget target, Optional<PeerRequest> first) {
        unfollow(target);
        ClientSubscription subscription = new ClientSubscription(
                this, new ClientSubscription.Row(events.loop().token(), target, Optional.empty()));
        byTarget.put(target, subscription);
        subscription.subscribe(first);
    }

    /** Refreshes the subscription, or makes it, so that the peer notifies the present state. */
    public void refresh(SubscriptionTarget target) {
        Optional.ofNullable(byTarget.get(target)).ifPresentOrElse(ClientSubscription::refresh, () -> follow(target));
    }

    public void unfollow(SubscriptionTarget target) {
        Optional.ofNullable(byTarget.get(target)).ifPresent(ClientSubscription::unsubscribe);
    }

    public boolean follows(SubscriptionTarget target) {
        return byTarget.containsKey(target);
    }

    public List<SubscriptionTarget> interests() {
        return List.copyOf(byTarget.keySet());
    }

    /**
     * Fetches a state once, without the disk.
     *
     * @param outcome gets the NOTIFY, or else the refusal, which is 408 after the timeout
     */
    public void fetch(PeerRequest subscribe, Duration timeout, Consumer<SipMessage> outcome) {
        fetch(subscribe, timeout, notify -> true, outcome);
    }

    /** The same for a state that may come in pieces: each NOTIFY with a body is offered until one completes it. */
    void fetch(PeerRequest subscribe, Duration timeout, Predicate<SipRequest> completes, Consumer<SipMessage> outcome) {
        SipRequest request = initial(subscribe, 0);
        String tag = request.fromTag().orElseThrow();
        Timer timer = events.loop().after(timeout, () -> {
            byTag.remove(tag);
            outcome.accept(SipResponse.of(408));
        });
        Consumer<SipMessage> finish = message -> {
            if (byTag.remove(tag) != null) {
                timer.cancel();
                outcome.accept(message);
            }
        };
        byTag.put(tag, incoming -> {
            SipRequest notify = incoming.request();
            boolean genuine = notify.callId().equals(request.callId()) && incoming.isFrom(subscribe.flow());
            incoming.respond(genuine ? SipResponse.OK : SipResponse.DOES_NOT_EXIST);
            if (genuine
                    && ((!notify.body().isEmpty() && completes.test(notify))
                            || TerminationReason.of(notify).isPresent())) {
                finish.accept(notify);
            }
        });
        events.sip().send(request, subscribe.flow(), events.loop().reply(response -> {
            if (response.status() >= 300) {
                finish.accept(response);
            }
        }));
    }

    boolean handle(IncomingRequest notify) {
        Consumer<IncomingRequest> handler = byTag.get(notify.localTag());
        if (handler != null) {
            handler.accept(notify);
        }
        return handler != null;
    }

    /** A peer that has lost one subscription has probably lost them all. */
    void refreshAllAfterLoss() {
        if (events.loop().elapsedNanos() >= nextRefreshAll) {
            nextRefreshAll = events.loop().elapsedNanos() + PacedIteration.IDLE_BEFORE_PROBE.toNanos();
            refreshAll();
        }
    }

    void refreshAll() {
        refreshing.round(REFRESHED_PER_SECOND);
    }

    SipRequest initial(PeerRequest subscribe, long seconds) {
        SipRequest request = subscribe.request().plus(lifetime(subscribe.flow(), seconds));
        return events.sip().originate(events.feature(), subscribe.from(), request);
    }

    Headers lifetime(SipFlow flow, long seconds) {
        return Headers.NONE
                .plus("Contact", HeaderValue.address(events.sip().contact(flow)))
                .plus("Expires", Long.toString(seconds));
    }

    void listen(String tag, Consumer<IncomingRequest> handler) {
        byTag.put(tag, handler);
    }

    void stopListening(String tag) {
        byTag.remove(tag);
    }

    void store(ClientSubscription.Row row) {
        table.put(row.key(), row);
    }

    void remove(ClientSubscription.Row row) {
        byTarget.remove(row.interest());
        table.remove(row.key());
    }

    EventFramework events() {
        return events;
    }

    SubscriberEventPackage eventPackage() {
        return eventPackage;
    }
}
