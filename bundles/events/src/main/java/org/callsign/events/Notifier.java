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

    /** A NOTIFY may have been lost with the process, and the site may have changed since. */
    void start() {
        byId.values().forEach(ServerSubscription::awaitExpiry);
        authoriseAgain();
        changedAll();
    }

    /** Notifies every subscriber, a few at a time. */
    public void changedAll() {
        notifying.round(NOTIFIED_PER_SECOND);
    }

    /** Repeats the state to quiet subscribers now and then, to learn of any that have forgotten their subscription. */
    public void patrol() {
        new PacedIteration<>(events, byId::values, ServerSubscription::probe).patrol();
    }

    /** Handles an initial SUBSCRIBE, or a fetch, whose interest the feature has read. */
    public void subscribe(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        expect(incoming, subscriptionTarget);
        eventPackage.authorise(subscriptionTarget, events.check(answer -> {
            if (answer.success()) {
                accept(incoming, subscriptionTarget);
            } else {
                refuse(incoming, subscriptionTarget, answer);
            }
        }));
    }

    /** Notes a SUBSCRIBE that will be accepted or refused in a later step, so that a log-off meanwhile refuses it. */
    void expect(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        subscriptionTarget.subscriber().ifPresent(user -> undecided.add(user, incoming));
    }

    void refuse(IncomingRequest incoming, SubscriptionTarget subscriptionTarget, SipResponse refusal) {
        subscriptionTarget.subscriber().ifPresent(user -> undecided.remove(user, incoming));
        incoming.respond(refusal);
    }

    /** Accepts an initial SUBSCRIBE that is already authorised, unless a limit or the store stands in the way. */
    public Optional<SubscriptionRecord> accept(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        subscriptionTarget.subscriber().ifPresent(user -> undecided.remove(user, incoming));
        if (incoming.answered()) {
            return Optional.empty();
        }
        Loop loop = events.loop();
        if (!loop.writable() && eventPackage.revealsChanges()) {
            incoming.respond(SipResponse.STORE_FAILING);
        } else if (Lifetimes.isZero(incoming.request())) {
            ServerSubscription serverSubscription = watcher(incoming, subscriptionTarget);
            serverSubscription.answer(incoming, eventPackage.revealsChanges());
            serverSubscription.terminate(TerminationReason.TIMEOUT, eventPackage.revealsChanges());
        } else if (isAtLimit(incoming, subscriptionTarget)) {
            incoming.respond(SipResponse.refusal(403, "too many subscriptions"));
        } else {
            ServerSubscription serverSubscription = watcher(incoming, subscriptionTarget);
            add(serverSubscription);
            serverSubscription.begin(incoming);
            return Optional.of(serverSubscription.subscription());
        }
        return Optional.empty();
    }

    /** Accepts a SUBSCRIBE that replaces a lost one, and authorises it as standing state is. */
    public void resume(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        accept(incoming, subscriptionTarget)
                .map(accepted -> byId.get(accepted.id()))
                .ifPresent(ServerSubscription::authoriseAgain);
    }

    /** Answers an authorised fetch that is part of a call, and so never waits for the disk. */
    public void fetchAtOnce(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        ServerSubscription serverSubscription = watcher(incoming, subscriptionTarget);
        serverSubscription.answer(incoming, false);
        serverSubscription.terminate(TerminationReason.TIMEOUT, false);
    }

    /** Notifies a resource's subscribers. Changes that come faster than {@link NotifyFanOut} sends them share one NOTIFY. */
    public void changed(Uri resource) {
        byResource.get(resource).forEach(ServerSubscription::changed);
    }

    /** The same, for some of them. A cause is never merged away: each has a NOTIFY of its own. */
    public void changed(Uri resource, Predicate<SubscriptionTarget> concerned, Optional<String> cause) {
        for (ServerSubscription serverSubscription : byResource.get(resource)) {
            if (concerned.test(serverSubscription.subscription().interest())) {
                serverSubscription.changed(cause);
            }
        }
    }

    /** Notifies one subscription. */
    public void changed(SubscriptionRecord subscription, Optional<String> cause) {
        Optional.ofNullable(byId.get(subscription.id()))
                .ifPresent(serverSubscription -> serverSubscription.changed(cause));
    }

    public void end(SubscriptionRecord subscription, TerminationReason why) {
        Optional.ofNullable(byId.get(subscription.id())).ifPresent(serverSubscription -> serverSubscription.end(why));
    }

    public Optional<SubscriptionRecord> withId(String id) {
        return Optional.ofNullable(byId.get(id)).map(ServerSubscription::subscription);
    }

    public List<SubscriptionRecord> to(Uri resource) {
        return byResource.get(resource).stream()
                .map(ServerSubscription::subscription)
                .toList();
    }

    public boolean isWatched(Uri resource) {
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
        ServerSubscription serverSubscription = byId.get(incoming.localTag());
        if (serverSubscription != null) {
            serverSubscription.refresh(incoming);
        }
        return serverSubscription != null;
    }

    void authoriseAgain() {
        authorising.round(AUTHORISED_PER_SECOND);
    }

    void moved(UserId user, SipFlow from, SipFlow to) {
        bySubscriber.get(user).stream()
                .filter(serverSubscription ->
                        serverSubscription.subscription().dialog().flow().equals(from))
                .forEach(serverSubscription -> serverSubscription.moveTo(to));
    }

    void loggedOff(UserId user, Predicate<SipFlow> gone) {
        undecided.get(user).stream()
                .filter(incoming -> gone.test(incoming.returnFlow()))
                .forEach(incoming -> incoming.respond(Registrations.UNKNOWN));
        bySubscriber.get(user).stream()
                .filter(serverSubscription ->
                        gone.test(serverSubscription.subscription().dialog().flow()))
                .forEach(serverSubscription -> serverSubscription.end(TerminationReason.TIMEOUT));
    }

    /** A peer subscribes once for each of a user's groups, or for no user at all, so there the limit is per resource. */
    private boolean isAtLimit(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        List<ServerSubscription> counted = subscriptionTarget
                .subscriber()
                .map(bySubscriber::get)
                .orElseGet(() -> byResource.get(subscriptionTarget.resource()))
                .stream()
                .filter(serverSubscription -> serverSubscription
                        .subscription()
                        .interest()
                        .subscriber()
                        .equals(subscriptionTarget.subscriber()))
                .filter(serverSubscription -> incoming.sender() instanceof SenderIdentity.Client
                        || serverSubscription
                                .subscription()
                                .interest()
                                .resource()
                                .equals(subscriptionTarget.resource()))
                .toList();
        if (counted.size() < events.site().service().limits().subscriptionsPerUser()) {
            return false;
        }
        // Those that a client left behind when it crashed draw a 481, which makes room for its next try.
        counted.forEach(ServerSubscription::probe);
        return true;
    }

    private ServerSubscription watcher(IncomingRequest incoming, SubscriptionTarget subscriptionTarget) {
        SipRequest request = incoming.request();
        String event = request.headers().text("Event").orElseThrow();
        return new ServerSubscription(
                this, new SubscriptionRecord(subscriptionTarget, Dialog.answering(incoming), event, Instant.EPOCH));
    }

    private void add(ServerSubscription serverSubscription) {
        SubscriptionTarget subscriptionTarget =
                serverSubscription.subscription().interest();
        byId.put(serverSubscription.subscription().id(), serverSubscription);
        byResource.add(subscriptionTarget.resource(), serverSubscription);
        subscriptionTarget.subscriber().ifPresent(user -> bySubscriber.add(user, serverSubscription));
    }

    void remove(ServerSubscription serverSubscription, boolean forgotten) {
        SubscriptionRecord subscription = serverSubscription.subscription();
        byId.remove(subscription.id());
        table.remove(subscription.id());
        byResource.remove(subscription.interest().resource(), serverSubscription);
        subscription.interest().subscriber().ifPresent(user -> bySubscriber.remove(user, serverSubscription));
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
