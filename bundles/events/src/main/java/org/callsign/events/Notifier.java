package org.callsign.events;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Index;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Table;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.Dialog;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;

/** The subscriptions to one event package (RFC 6665 4.2). Used on the loop. */
public final class Notifier {
    private static final int NOTIFIED_PER_SECOND = 2_000;
    private static final int AUTHORISED_PER_SECOND = 10_000;

    private final Events events;
    private final Table<Subscription> table;
    private final EventPackage eventPackage;
    private final Map<String, Watcher> byId = new LinkedHashMap<>();
    private final Index<Uri, Watcher> byResource = new Index<>();
    private final Index<UserId, Watcher> bySubscriber = new Index<>();
    private final Index<UserId, Incoming> undecided = new Index<>();
    private final Sweep<Watcher> authorising;
    private final Sweep<Watcher> notifying;
    private final FanOut fanOut;

    Notifier(Events events, Table<Subscription> table, EventPackage eventPackage) {
        this.events = events;
        this.table = table;
        this.eventPackage = eventPackage;
        authorising = new Sweep<>(events, byId::values, Watcher::authoriseAgain);
        notifying = new Sweep<>(events, byId::values, Watcher::changed);
        fanOut = new FanOut(events.loop(), events::isBusy, eventPackage.revealsChanges());
        table.keyedBy(Subscription::id).restore(stored -> {
            eventPackage.checkStored(stored.interest());
            add(new Watcher(this, stored));
        });
    }

    /** A NOTIFY may have been lost with the process, and the site may have changed since. */
    void start() {
        byId.values().forEach(Watcher::awaitExpiry);
        authoriseAgain();
        changedAll();
    }

    /** Notifies every subscriber, a few at a time. */
    public void changedAll() {
        notifying.round(NOTIFIED_PER_SECOND);
    }

    /** Repeats the state to quiet subscribers now and then, to learn of any that have forgotten their subscription. */
    public void patrol() {
        new Sweep<>(events, byId::values, Watcher::probe).patrol();
    }

    /** Handles an initial SUBSCRIBE, or a fetch, whose interest the feature has read. */
    public void subscribe(Incoming incoming, Interest interest) {
        expect(incoming, interest);
        eventPackage.authorise(interest, events.check(answer -> {
            if (answer.success()) {
                accept(incoming, interest);
            } else {
                refuse(incoming, interest, answer);
            }
        }));
    }

    /** Notes a SUBSCRIBE that will be accepted or refused in a later step, so that a log-off meanwhile refuses it. */
    void expect(Incoming incoming, Interest interest) {
        interest.subscriber().ifPresent(user -> undecided.add(user, incoming));
    }

    void refuse(Incoming incoming, Interest interest, Response refusal) {
        interest.subscriber().ifPresent(user -> undecided.remove(user, incoming));
        incoming.respond(refusal);
    }

    /** Accepts an initial SUBSCRIBE that is already authorised, unless a limit or the store stands in the way. */
    public Optional<Subscription> accept(Incoming incoming, Interest interest) {
        interest.subscriber().ifPresent(user -> undecided.remove(user, incoming));
        if (incoming.answered()) {
            return Optional.empty();
        }
        Loop loop = events.loop();
        if (!loop.writable() && eventPackage.revealsChanges()) {
            incoming.respond(Response.STORE_FAILING);
        } else if (Lifetimes.isZero(incoming.request())) {
            Watcher watcher = watcher(incoming, interest);
            watcher.answer(incoming, eventPackage.revealsChanges());
            watcher.terminate(Termination.TIMEOUT, eventPackage.revealsChanges());
        } else if (isAtLimit(incoming, interest)) {
            incoming.respond(Response.refusal(403, "too many subscriptions"));
        } else {
            Watcher watcher = watcher(incoming, interest);
            add(watcher);
            watcher.begin(incoming);
            return Optional.of(watcher.subscription());
        }
        return Optional.empty();
    }

    /** Accepts a SUBSCRIBE that replaces a lost one, and authorises it as standing state is. */
    public void resume(Incoming incoming, Interest interest) {
        accept(incoming, interest).map(accepted -> byId.get(accepted.id())).ifPresent(Watcher::authoriseAgain);
    }

    /** Answers an authorised fetch that is part of a call, and so never waits for the disk. */
    public void fetchAtOnce(Incoming incoming, Interest interest) {
        Watcher watcher = watcher(incoming, interest);
        watcher.answer(incoming, false);
        watcher.terminate(Termination.TIMEOUT, false);
    }

    /** Notifies a resource's subscribers. Changes that come faster than {@link FanOut} sends them share one NOTIFY. */
    public void changed(Uri resource) {
        byResource.get(resource).forEach(Watcher::changed);
    }

    /** The same, for some of them. A cause is never merged away: each has a NOTIFY of its own. */
    public void changed(Uri resource, Predicate<Interest> concerned, Optional<String> cause) {
        for (Watcher watcher : byResource.get(resource)) {
            if (concerned.test(watcher.subscription().interest())) {
                watcher.changed(cause);
            }
        }
    }

    /** Notifies one subscription. */
    public void changed(Subscription subscription, Optional<String> cause) {
        Optional.ofNullable(byId.get(subscription.id())).ifPresent(watcher -> watcher.changed(cause));
    }

    public void end(Subscription subscription, Termination why) {
        Optional.ofNullable(byId.get(subscription.id())).ifPresent(watcher -> watcher.end(why));
    }

    public Optional<Subscription> withId(String id) {
        return Optional.ofNullable(byId.get(id)).map(Watcher::subscription);
    }

    public List<Subscription> to(Uri resource) {
        return byResource.get(resource).stream().map(Watcher::subscription).toList();
    }

    public boolean isWatched(Uri resource) {
        return byResource.has(resource);
    }

    public List<Subscription> by(UserId subscriber) {
        return bySubscriber.get(subscriber).stream().map(Watcher::subscription).toList();
    }

    public List<Subscription> all() {
        return byId.values().stream().map(Watcher::subscription).toList();
    }

    boolean handle(Incoming incoming) {
        Watcher watcher = byId.get(incoming.localTag());
        if (watcher != null) {
            watcher.refresh(incoming);
        }
        return watcher != null;
    }

    void authoriseAgain() {
        authorising.round(AUTHORISED_PER_SECOND);
    }

    void moved(UserId user, Flow from, Flow to) {
        bySubscriber.get(user).stream()
                .filter(watcher -> watcher.subscription().dialog().flow().equals(from))
                .forEach(watcher -> watcher.moveTo(to));
    }

    void loggedOff(UserId user, Predicate<Flow> gone) {
        undecided.get(user).stream()
                .filter(incoming -> gone.test(incoming.returnFlow()))
                .forEach(incoming -> incoming.respond(Registrations.UNKNOWN));
        bySubscriber.get(user).stream()
                .filter(watcher -> gone.test(watcher.subscription().dialog().flow()))
                .forEach(watcher -> watcher.end(Termination.TIMEOUT));
    }

    /** A peer subscribes once for each of a user's groups, or for no user at all, so there the limit is per resource. */
    private boolean isAtLimit(Incoming incoming, Interest interest) {
        List<Watcher> counted =
                interest
                        .subscriber()
                        .map(bySubscriber::get)
                        .orElseGet(() -> byResource.get(interest.resource()))
                        .stream()
                        .filter(watcher ->
                                watcher.subscription().interest().subscriber().equals(interest.subscriber()))
                        .filter(watcher -> incoming.sender() instanceof Sender.Client
                                || watcher.subscription().interest().resource().equals(interest.resource()))
                        .toList();
        if (counted.size() < events.site().service().limits().subscriptionsPerUser()) {
            return false;
        }
        // Those that a client left behind when it crashed draw a 481, which makes room for its next try.
        counted.forEach(Watcher::probe);
        return true;
    }

    private Watcher watcher(Incoming incoming, Interest interest) {
        Request request = incoming.request();
        String event = request.headers().text("Event").orElseThrow();
        return new Watcher(this, new Subscription(interest, Dialog.answering(incoming), event, Instant.EPOCH));
    }

    private void add(Watcher watcher) {
        Interest interest = watcher.subscription().interest();
        byId.put(watcher.subscription().id(), watcher);
        byResource.add(interest.resource(), watcher);
        interest.subscriber().ifPresent(user -> bySubscriber.add(user, watcher));
    }

    void remove(Watcher watcher, boolean forgotten) {
        Subscription subscription = watcher.subscription();
        byId.remove(subscription.id());
        table.remove(subscription.id());
        byResource.remove(subscription.interest().resource(), watcher);
        subscription.interest().subscriber().ifPresent(user -> bySubscriber.remove(user, watcher));
        events.loop().execute(() -> eventPackage.ended(subscription, forgotten));
    }

    void store(Subscription subscription) {
        table.put(subscription.id(), subscription);
    }

    FanOut fanOut() {
        return fanOut;
    }

    Events events() {
        return events;
    }

    EventPackage eventPackage() {
        return eventPackage;
    }
}
