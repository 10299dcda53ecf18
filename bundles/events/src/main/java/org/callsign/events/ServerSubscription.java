package org.callsign.events;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.callsign.codec.Body;
import org.callsign.events.ServerSubscriptionMachine.Action;
import org.callsign.events.ServerSubscriptionMachine.Answered;
import org.callsign.events.ServerSubscriptionMachine.Event;
import org.callsign.events.ServerSubscriptionMachine.Notify;
import org.callsign.events.ServerSubscriptionMachine.Published;
import org.callsign.events.ServerSubscriptionMachine.Remove;
import org.callsign.events.ServerSubscriptionMachine.Retry;
import org.callsign.events.ServerSubscriptionMachine.Signal;
import org.callsign.events.ServerSubscriptionMachine.Simple;
import org.callsign.events.ServerSubscriptionMachine.State;
import org.callsign.events.ServerSubscriptionMachine.Step;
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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The notifier's side of one subscription: its dialog, lifetime and authorisation. It sends the NOTIFYs that the {@link
 * ServerSubscriptionMachine} asks for. Used on the loop.
 */
final class ServerSubscription implements NotifyFanOut.Recipient {
    private static final Logger LOG = LoggerFactory.getLogger(ServerSubscription.class);

    /** The stored CSeq is this far ahead, so a NOTIFY needs no write and a restart repeats no number. */
    private static final int CSEQ_RESERVE = 10_000;

    private final Notifier notifier;
    private final Loop loop;
    private State state = State.INITIAL;
    private SubscriptionRecord subscription;
    private long reserved;
    private Timer expiry = Timer.NONE;
    private Timer retry = Timer.NONE;
    private @Nullable AuthorisationCheck check;
    private long idleFrom;
    /** The end of the subscription on the monotonic clock. */
    private Instant expiresAt = Instant.EPOCH;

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
        if (!state.ended()) {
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
        handle(Signal.SUBSCRIBED);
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
        handle(Signal.MOVED);
    }

    void probe() {
        if (loop.elapsedNanos() >= idleFrom) {
            handle(Signal.PROBED);
        }
    }

    void changed() {
        handle(Signal.CHANGED);
    }

    /** @param cause the {@code p-id} of the PUBLISH that made the change */
    void changed(Optional<String> cause) {
        handle(cause.isPresent() ? new Published(cause.get()) : Signal.CHANGED);
    }

    @Override
    public OptionalInt notifyOfChange() {
        Optional<Body> sent = handle(Signal.ROUND);
        return sent.isEmpty()
                ? OptionalInt.empty()
                : OptionalInt.of(sent.get().write().length());
    }

    /** Returns the body of the NOTIFY, if the event led to one. */
    private Optional<Body> handle(Event event) {
        Step step = ServerSubscriptionMachine.next(state, event);
        state = step.state();
        Action action = step.action();
        if (action instanceof Notify notify) {
            return sendState(notify.cause(), notify.follows());
        }
        if (action == Simple.SCHEDULE_STEP) {
            loop.execute(() -> handle(Signal.STEP));
        } else if (action == Simple.JOIN_ROUND) {
            notifier.fanOut().changed(this);
        } else if (action instanceof Retry later) {
            retry = loop.after(later.delay(), this::changed);
        } else if (action instanceof Remove removal) {
            remove(removal.forgotten());
        } else if (action == Simple.END_AS_TOO_LARGE) {
            LOG.warn(
                    "The state of {} is too large for {}; it must subscribe over TCP",
                    subscription.interest().resource(),
                    subscription.dialog().flow());
            end(TerminationReason.NORESOURCE);
        }
        return Optional.empty();
    }

    private Optional<Body> sendState(Optional<String> cause, boolean follows) {
        retry.cancel();
        SubscriptionRecord next = subscription.in(subscription.dialog().next());
        Optional<Body> body = notifier.eventPackage().state(new NotifyTrigger(next, cause, follows));
        handle(body.isPresent() ? Signal.SENT : Signal.NOT_SENT);
        if (body.isEmpty()) {
            return body;
        }
        subscription = next;
        idleFrom = loop.elapsedNanos() + PacedIteration.IDLE_BEFORE_PROBE.toNanos();
        long sequence = next.dialog().localSequence();
        if (sequence > reserved) {
            reserved = sequence + CSEQ_RESERVE;
            store();
        }
        long left = Expires.left(monotonicNow(), expiresAt);
        SipRequest notify = request("active;expires=" + announced(left), body.get());
        notifier.events().awaited.sent(next.id());
        Reply<SipResponse> reply = loop.reply(response -> {
            notifier.events().awaited.answered(next.id());
            answered(response, sequence, cause);
        });
        dispatch(
                notifier.eventPackage().revealsChanges() || (sequence + CSEQ_RESERVE == reserved && loop.writable()),
                () -> notifier.events().sip().send(notify, next.dialog().flow(), reply));
        return body;
    }

    private void answered(SipResponse response, long sequence, Optional<String> cause) {
        if (response.provisional()
                || state.ended()
                || sequence != subscription.dialog().localSequence()) {
            return;
        }
        boolean more = response.success()
                ? notifier.eventPackage().hasMore(subscription)
                : response.status() == 415 && notifier.eventPackage().fallBack(subscription);
        handle(new Answered(response, cause, more));
    }

    void end(TerminationReason why) {
        if (!state.ended()) {
            remove(false);
            terminate(why, notifier.eventPackage().revealsChanges());
        }
    }

    /** Sends the last NOTIFY. It carries the state only if the reason is {@code timeout}. */
    void terminate(TerminationReason why, boolean afterCommit) {
        subscription = subscription.in(subscription.dialog().next());
        Optional<String> lastCause = state.causes().stream().reduce((earlier, later) -> later);
        NotifyTrigger trigger = new NotifyTrigger(subscription, lastCause, false);
        List<Body> pieces =
                why == TerminationReason.TIMEOUT ? notifier.eventPackage().lastState(trigger) : List.of();
        sendLast(why, pieces.isEmpty() ? List.of(Body.EMPTY) : pieces, afterCommit);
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
        handle(Signal.ENDED);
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

    private SipRequest request(String subscriptionState, Body body) {
        Headers headers = headers()
                .plus(notifier.eventPackage().notifyHeaders())
                .plus("Event", subscription.event())
                .plus("Subscription-State", subscriptionState);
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
