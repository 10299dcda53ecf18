package org.callsign.events;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Loop;
import org.callsign.kernel.MultiValueIndex;
import org.callsign.kernel.Table;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Dialog;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** The subscriptions to one event package (RFC 6665 4.2). Used on the loop. */
public final class Notifier {
    private static final int NOTIFIED_PER_SECOND = 2_000;
    private static final int AUTHORISED_PER_SECOND = 10_000;

    private final EventFramework events;
    private final Table<SubscriptionRecord> table;
    private final EventPackage eventPackage;
    private final Map<String, ServerSubscription> byId = new LinkedHashMap<>();
    private final MultiValueIndex<Uri, ServerSubscription> byResource = new MultiValueIndex<>();
    private final MultiValueIndex<UserId, ServerSubscription> bySubscriber = new MultiValueIndex<>();
    private final MultiValueIndex<UserId, IncomingRequest> undecided = new MultiValueIndex<>();
    private final PacedIteration<ServerSubscription> authorising;
    private final PacedIteration<ServerSubscription> notifying;
    private final NotifyFanOut fanOut;

    Notifier(EventFramework events, Table<SubscriptionRecord> table, EventPackage eventPackage) {
        this.events = events;
        this.table = table;
        this.eventPackage = eventPackage;
        authorising = new PacedIteration<>(events, byId::values, ServerSubscription::authoriseAgain);
        notifying = new PacedIteration<>(events, byId::values, ServerSubscription::changed);
        fanOut = new NotifyFanOut(events.loop(), events::isBusy, eventPackage.revealsChanges());
        table.keyedBy(SubscriptionRecord::id).restore(stored -> {
            eventPackage.checkStored(stored.interest());
            add(new ServerSubscription(this, stored));
        });
    }

    /**
     * Authorises and notifies everyone again: the site may have changed, and a NOTIFY may have been lost in a crash.
     */
    void start() {
        byId.values().forEach(ServerSubscription::awaitExpiry);
        authoriseAgain();
        changedAll();
    }

    /** Notifies every subscriber, a few at a time. */
    public void changedAll() {
        notifying.round(NOTIFIED_PER_SECOND);
    }

    /** Repeats the state to idle subscribers now and then, to find those that have lost their subscription. */
    public void probePeriodically() {
        new PacedIteration<>(events, byId::values, ServerSubscription::probe).probePeriodically();
    }

    /** Handles an initial SUBSCRIBE, or a fetch, whose target the feature has read from the request. */
    public void subscribe(IncomingRequest incoming, SubscriptionTarget target) {
        expect(incoming, target);
        eventPackage.authorise(target, events.check(answer -> {
            if (answer.success()) {
                accept(incoming, target);
            } else {
                refuse(incoming, target, answer);
            }
        }));
    }

    /** Notes a SUBSCRIBE that will be accepted or refused in a later step, so that a log-off meanwhile refuses it. */
    void expect(IncomingRequest incoming, SubscriptionTarget target) {
        target.subscriber().ifPresent(user -> undecided.add(user, incoming));
    }

    void refuse(IncomingRequest incoming, SubscriptionTarget target, SipResponse refusal) {
        target.subscriber().ifPresent(user -> undecided.remove(user, incoming));
        incoming.respond(refusal);
    }

    /** Accepts an initial SUBSCRIBE that is already authorised, unless a limit is reached or the store is failing. */
    public Optional<SubscriptionRecord> accept(IncomingRequest incoming, SubscriptionTarget target) {
        target.subscriber().ifPresent(user -> undecided.remove(user, incoming));
        if (incoming.answered()) {
            return Optional.empty();
        }
        Loop loop = events.loop();
        if (!loop.writable() && eventPackage.revealsChanges()) {
            incoming.respond(SipResponse.STORE_FAILING);
        } else if (Lifetimes.isZero(incoming.request())) {
            ServerSubscription active = newSubscription(incoming, target);
            active.answer(incoming, eventPackage.revealsChanges());
            active.terminate(TerminationReason.TIMEOUT, eventPackage.revealsChanges());
        } else if (isAtLimit(incoming, target)) {
            incoming.respond(SipResponse.refusal(403, "too many subscriptions"));
        } else {
            ServerSubscription active = newSubscription(incoming, target);
            add(active);
            active.begin(incoming);
            return Optional.of(active.subscription());
        }
        return Optional.empty();
    }

    /**
     * Accepts a SUBSCRIBE that replaces a lost one, and authorises it afterwards, so a failing policy cannot refuse it.
     */
    public void resume(IncomingRequest incoming, SubscriptionTarget target) {
        accept(incoming, target).map(accepted -> byId.get(accepted.id())).ifPresent(ServerSubscription::authoriseAgain);
    }

    /** Answers an authorised fetch that is part of a call, and so never waits for the disk. */
    public void fetchAtOnce(IncomingRequest incoming, SubscriptionTarget target) {
        ServerSubscription active = newSubscription(incoming, target);
        active.answer(incoming, false);
        active.terminate(TerminationReason.TIMEOUT, false);
    }

    /**
     * Notifies a resource's subscribers. Changes that come faster than {@link NotifyFanOut} sends them share one
     * NOTIFY.
     */
    public void changed(Uri resource) {
        byResource.get(resource).forEach(ServerSubscription::changed);
    }

    /**
     * Notifies those of a resource's subscribers whose target matches. A change with a cause, which is the {@code p-id}
     * of a PUBLISH, always gets a NOTIFY of its own.
     */
    public void changed(Uri resource, Predicate<SubscriptionTarget> concerned, Optional<String> cause) {
        for (ServerSubscription active : byResource.get(resource)) {
            if (concerned.test(active.subscription().interest())) {
                active.changed(cause);
            }
        }
    }

    /** Notifies one subscription. */
    public void changed(SubscriptionRecord subscription, Optional<String> cause) {
        Optional.ofNullable(byId.get(subscription.id())).ifPresent(active -> active.changed(cause));
    }

    public void end(SubscriptionRecord subscription, TerminationReason why) {
        Optional.ofNullable(byId.get(subscription.id())).ifPresent(active -> active.end(why));
    }

    public Optional<SubscriptionRecord> withId(String id) {
        return Optional.ofNullable(byId.get(id)).map(ServerSubscription::subscription);
    }

    public List<SubscriptionRecord> to(Uri resource) {
        return byResource.get(resource).stream()
                .map(ServerSubscription::subscription)
                .toList();
    }

    public boolean hasSubscribers(Uri resource) {
        return byResource.has(resource);
    }

    public List<SubscriptionRecord> by(UserId subscriber) {
        return bySubscriber.get(subscriber).stream()
                .map(ServerSubscription::subscription)
                .toList();
    }

    public List<SubscriptionRecord> all() {
        return byId.values().stream().map(ServerSubscription::subscription).toList();
    }

    boolean handle(IncomingRequest incoming) {
        ServerSubscription active = byId.get(incoming.localTag());
        if (active != null) {
            active.refresh(incoming);
        }
        return active != null;
    }

    void authoriseAgain() {
        authorising.round(AUTHORISED_PER_SECOND);
    }

    void moved(UserId user, SipFlow from, SipFlow to) {
        bySubscriber.get(user).stream()
                .filter(active -> active.subscription().dialog().flow().equals(from))
                .forEach(active -> active.moveTo(to));
    }

    void loggedOff(UserId user, Predicate<SipFlow> gone) {
        undecided.get(user).stream()
                .filter(incoming -> gone.test(incoming.returnFlow()))
                .forEach(incoming -> incoming.respond(Registrations.UNKNOWN));
        bySubscriber.get(user).stream()
                .filter(active -> gone.test(active.subscription().dialog().flow()))
                .forEach(active -> active.end(TerminationReason.TIMEOUT));
    }

    /**
     * A peer subscribes once for each of a user's groups, or for no user at all, so there the limit is per resource.
     */
    private boolean isAtLimit(IncomingRequest incoming, SubscriptionTarget target) {
        List<ServerSubscription> counted =
                target.subscriber().map(bySubscriber::get).orElseGet(() -> byResource.get(target.resource())).stream()
                        .filter(active ->
                                active.subscription().interest().subscriber().equals(target.subscriber()))
                        .filter(active -> incoming.sender() instanceof SenderIdentity.Client
                                || active.subscription().interest().resource().equals(target.resource()))
                        .toList();
        if (counted.size() < events.site().service().limits().subscriptionsPerUser()) {
            return false;
        }
        // Subscriptions left by a client that crashed answer the probe with 481, which makes room for its next try.
        counted.forEach(ServerSubscription::probe);
        return true;
    }

    private ServerSubscription newSubscription(IncomingRequest incoming, SubscriptionTarget target) {
        SipRequest request = incoming.request();
        String event = request.headers().text("Event").orElseThrow();
        return new ServerSubscription(
                this, new SubscriptionRecord(target, Dialog.answering(incoming), event, Instant.EPOCH));
    }

    private void add(ServerSubscription active) {
        SubscriptionTarget target = active.subscription().interest();
        byId.put(active.subscription().id(), active);
        byResource.add(target.resource(), active);
        target.subscriber().ifPresent(user -> bySubscriber.add(user, active));
    }

    void remove(ServerSubscription active, boolean forgotten) {
        SubscriptionRecord subscription = active.subscription();
        byId.remove(subscription.id());
        table.remove(subscription.id());
        byResource.remove(subscription.interest().resource(), active);
        subscription.interest().subscriber().ifPresent(user -> bySubscriber.remove(user, active));
        events.loop().execute(() -> eventPackage.ended(subscription, forgotten));
    }

    void store(SubscriptionRecord subscription) {
        table.put(subscription.id(), subscription);
    }

    NotifyFanOut fanOut() {
        return fanOut;
    }

    EventFramework events() {
        return events;
    }

    EventPackage eventPackage() {
        return eventPackage;
    }
}
