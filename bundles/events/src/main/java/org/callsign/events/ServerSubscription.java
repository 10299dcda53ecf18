package org.callsign.events;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.callsign.codec.Body;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.kernel.Timer;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The notifier's side of one subscription. At most one NOTIFY is in flight, so they arrive in order and a slow
 * subscriber gets fewer of them.
 */
final class ServerSubscription implements NotifyFanOut.Recipient {
    private static final Logger LOG = LoggerFactory.getLogger(ServerSubscription.class);

    /** The stored CSeq is this far ahead, so a NOTIFY needs no write and a restart repeats no number. */
    private static final int CSEQ_RESERVE = 10_000;

    private static final int MAX_CAUSES = 32;

    /**
     * About a day of retries. RFC 6665 4.2.2 would give up at the first timeout, but a radio that was in a tunnel would
     * then never learn that its subscription, which never expires, is gone.
     */
    private static final int MAX_FAILURES = 900;

    /** RFC 6665 4.2.2. */
    private static final Set<Integer> FATAL = Set.of(404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604);

    private final Notifier notifier;
    private final Loop loop;
    private final Deque<String> causes = new ArrayDeque<>(0);
    private SubscriptionRecord subscription;
    private long reserved;
    private Timer expiry = Timer.NONE;
    private Timer retry = Timer.NONE;
    private @Nullable AuthorisationCheck check;
    private long idleFrom;
    /** The end of the subscription on the monotonic clock. */
    private Instant expiresAt = Instant.EPOCH;

    private int failures;
    /** A NOTIFY must be sent as soon as none is in flight. */
    private boolean due;
    /** The state has changed since the last NOTIFY, and the next waits for its round. */
    private boolean stale;

    private boolean inFlight;
    private boolean inSync;
    private boolean ended;

    ServerSubscription(Notifier notifier, SubscriptionRecord subscription) {
        this.notifier = notifier;
        this.subscription = subscription;
        loop = notifier.events().loop();
        reserved = subscription.dialog().localSequence();
    }

    SubscriptionRecord subscription() {
        return subscription;
    }

    @Override
    public SubscriptionTarget target() {
        return subscription.interest();
    }

    /** Ends the subscription if it is now refused. A policy that fails refuses nothing. */
    void authoriseAgain() {
        withdrawCheck();
        if (!ended) {
            check = AuthorisationCheck.ofAcceptedSubscription(loop, loop.reply(this::authorised));
            notifier.eventPackage().authorise(target(), check);
        }
    }

    private void authorised(SipResponse answer) {
        if (!answer.success() && !answer.temporary()) {
            end(answer.status() == 404 ? TerminationReason.NORESOURCE : TerminationReason.REJECTED);
        }
    }

    private void withdrawCheck() {
        if (check != null) {
            check.withdraw();
            check = null;
        }
    }

    void begin(IncomingRequest incoming) {
        reserved = CSEQ_RESERVE;
        answer(incoming, notifier.eventPackage().revealsChanges());
        renewed();
    }

    /** A SUBSCRIBE within the dialog (RFC 6665 4.2.1.4). */
    void refresh(IncomingRequest incoming) {
        Optional<SipResponse> refusal = subscription.dialog().refusal(incoming);
        if (refusal.isPresent()) {
            incoming.respond(refusal.get());
            return;
        }
        String event = incoming.request().event();
        if (!event.isEmpty()
                && !event.equalsIgnoreCase(HeaderValue.of(subscription.event()).value())) {
            incoming.respond(SipResponse.refusal(403, "a dialog serves one subscription"));
            return;
        }
        subscription.dialog().movedTo(incoming).ifPresent(this::moveTo);
        subscription = subscription.in(subscription.dialog().after(incoming.request()));
        inSync = false;
        if (Lifetimes.isZero(incoming.request())) {
            answer(incoming, notifier.eventPackage().revealsChanges() && loop.writable());
            end(TerminationReason.TIMEOUT);
        } else {
            answer(incoming, false);
            renewed();
        }
    }

    /** Grants the lifetime that was asked for. */
    void answer(IncomingRequest incoming, boolean afterCommit) {
        long seconds = incoming.request().expires().orElse(Lifetimes.USUAL);
        subscription = subscription.until(loop.now().plusSeconds(seconds));
        SipResponse ok = SipResponse.OK.plus(headers()).with("Expires", Long.toString(announced(seconds)));
        if (afterCommit) {
            incoming.acknowledge(ok);
        } else {
            incoming.respond(ok);
        }
    }

    private long announced(long seconds) {
        return Lifetimes.granted(seconds, notifier.events().site(), target().subscriber());
    }

    private void renewed() {
        store();
        awaitExpiry();
        notifySoon();
    }

    void awaitExpiry() {
        expiry.cancel();
        Duration left = Duration.between(loop.now(), subscription.expires());
        expiresAt = monotonicNow().plus(left);
        expiry = loop.after(left, () -> end(TerminationReason.TIMEOUT));
    }

    private Instant monotonicNow() {
        return Instant.EPOCH.plusNanos(loop.elapsedNanos());
    }

    void moveTo(SipFlow flow) {
        subscription = subscription.in(subscription.dialog().over(flow));
        store();
        if (inFlight || failures > 0) {
            inFlight = false;
            inSync = false;
            notifySoon();
        }
    }

    void probe() {
        if (!inFlight && loop.elapsedNanos() >= idleFrom) {
            notifySoon();
        }
    }

    void changed() {
        stale = true;
        notifier.fanOut().changed(this);
    }

    /** A change with a cause answers a PUBLISH, so it waits for no round. */
    void changed(Optional<String> cause) {
        if (cause.isEmpty()) {
            changed();
            return;
        }
        causes.add(cause.get());
        if (causes.size() > MAX_CAUSES) {
            causes.remove();
        }
        notifySoon();
    }

    private void notifySoon() {
        due = true;
        loop.execute(this::notifyIfDue);
    }

    private void notifyIfDue() {
        if (due && !inFlight && !ended) {
            sendState();
        }
    }

    @Override
    public OptionalInt notifyOfChange() {
        Optional<Body> sent = stale && !inFlight && !ended ? sendState() : Optional.empty();
        return sent.isEmpty()
                ? OptionalInt.empty()
                : OptionalInt.of(sent.get().write().length());
    }

    private Optional<Body> sendState() {
        retry.cancel();
        stale = false;
        Optional<String> cause = Optional.ofNullable(causes.poll());
        due = !causes.isEmpty();
        SubscriptionRecord next = subscription.in(subscription.dialog().next());
        Optional<Body> state = notifier.eventPackage().state(new NotifyTrigger(next, cause, inSync));
        if (state.isEmpty()) {
            due = false;
            return state;
        }
        subscription = next;
        inFlight = true;
        inSync = true;
        idleFrom = loop.elapsedNanos() + PacedIteration.IDLE_BEFORE_PROBE.toNanos();
        long sequence = next.dialog().localSequence();
        if (sequence > reserved) {
            reserved = sequence + CSEQ_RESERVE;
            store();
        }
        long left = Expires.left(monotonicNow(), expiresAt);
        SipRequest notify = request("active;expires=" + announced(left), state.get());
        notifier.events().awaited.sent(next.id());
        Reply<SipResponse> reply = loop.reply(response -> {
            notifier.events().awaited.answered(next.id());
            answered(response, sequence, cause);
        });
        dispatch(
                notifier.eventPackage().revealsChanges() || (sequence + CSEQ_RESERVE == reserved && loop.writable()),
                () -> notifier.events().sip().send(notify, next.dialog().flow(), reply));
        return state;
    }

    private void answered(SipResponse response, long sequence, Optional<String> cause) {
        if (response.provisional() || ended || sequence != subscription.dialog().localSequence()) {
            return;
        }
        inFlight = false;
        inSync &= response.success();
        if (FATAL.contains(response.status()) || failures >= MAX_FAILURES) {
            remove(response.status() == 481);
        } else if (response.status() == 513) {
            LOG.warn(
                    "The state of {} is too large for {}; it must subscribe over TCP",
                    subscription.interest().resource(),
                    subscription.dialog().flow());
            end(TerminationReason.NORESOURCE);
        } else if (response.temporary()) {
            cause.ifPresent(causes::addFirst);
            due = false;
            retry = loop.after(SipTimers.backOff(++failures), this::changed);
        } else {
            failures = 0;
            due |= response.success() && notifier.eventPackage().hasMore(subscription);
            due |= response.status() == 415 && notifier.eventPackage().fallBack(subscription);
            notifyIfDue();
            if (stale) {
                changed();
            }
        }
    }

    void end(TerminationReason why) {
        if (!ended) {
            remove(false);
            terminate(why, notifier.eventPackage().revealsChanges());
        }
    }

    /** Sends the last NOTIFY. It carries the state only if the reason is {@code timeout}. */
    void terminate(TerminationReason why, boolean afterCommit) {
        subscription = subscription.in(subscription.dialog().next());
        NotifyTrigger trigger = new NotifyTrigger(subscription, Optional.ofNullable(causes.peekLast()), false);
        List<Body> state =
                why == TerminationReason.TIMEOUT ? notifier.eventPackage().lastState(trigger) : List.of();
        sendLast(why, state.isEmpty() ? List.of(Body.EMPTY) : state, afterCommit);
    }

    /** While pieces remain, the subscription is still active, with no time left. */
    private void sendLast(TerminationReason why, List<Body> pieces, boolean afterCommit) {
        boolean more = pieces.size() > 1;
        SipRequest notify = request(more ? "active;expires=0" : why.header(), pieces.get(0));
        Reply<SipResponse> reply = loop.reply(response -> {
            if (more && response.success()) {
                subscription = subscription.in(subscription.dialog().next());
                sendLast(why, pieces.subList(1, pieces.size()), false);
            }
        });
        dispatch(
                afterCommit,
                () -> notifier.events().sip().send(notify, subscription.dialog().flow(), reply));
    }

    private void remove(boolean forgotten) {
        ended = true;
        expiry.cancel();
        retry.cancel();
        withdrawCheck();
        notifier.remove(this, forgotten);
    }

    private void dispatch(boolean afterCommit, Runnable send) {
        if (afterCommit) {
            loop.afterCommit(send);
        } else {
            send.run();
        }
    }

    private SipRequest request(String state, Body body) {
        Headers headers = headers()
                .plus(notifier.eventPackage().notifyHeaders())
                .plus("Event", subscription.event())
                .plus("Subscription-State", state);
        return subscription.dialog().request("NOTIFY").plus(headers).with(body);
    }

    private Headers headers() {
        Headers own = notifier.eventPackage().headers(subscription);
        SipFlow flow = subscription.dialog().flow();
        return own.text("Contact").isPresent()
                ? own
                : own.plus(
                        "Contact", HeaderValue.address(notifier.events().sip().contact(flow)));
    }

    private void store() {
        notifier.store(subscription.in(subscription.dialog().at(reserved)));
    }
}
