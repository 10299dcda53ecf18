package org.callsign.sip.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.TransportLoad;

/**
 * Decides when to refuse new work: when many messages are queued, and have waited so long that their senders are about
 * to retransmit. One pause, or one burst that passes quickly, is not overload. Any thread.
 */
final class OverloadDetector {
    static final int QUEUE_THRESHOLD = 200;
    static final Duration DELAY_THRESHOLD = SipTimers.T1.dividedBy(2);

    /**
     * The lower threshold after an overload. It keeps the queues short, because each admitted request causes more work.
     */
    static final Duration STRICT_DELAY = DELAY_THRESHOLD.dividedBy(10);

    static final Duration STRICT_FOR = Duration.ofSeconds(1);

    /** Requests that wait for a policy, a peer or the disk are in no queue of ours, and hold up no call. */
    static final int MAX_UNANSWERED = 5000;
    /** Beyond this nothing at all is queued for the loop. */
    private static final int MAX_QUEUED = 20_000;

    static final Fault QUEUES_LONG = new Fault("sip", "overload", "more requests come than the server can handle");
    static final Fault MEMORY_FULL =
            new Fault("sip", "transaction_memory", "transactions fill their share of the heap, so requests get 503");
    static final Fault TOO_MANY_UNANSWERED = new Fault(
            "sip",
            "unanswered_requests",
            "too many requests wait for the store, a policy or a peer, so changes get 503");

    private static final List<SipResponse> REFUSALS = Stream.of("1", "2", "3", "4", "5")
            .map(seconds -> SipResponse.unavailable("the server is overloaded").with("Retry-After", seconds))
            .toList();

    private final Queue<Long> queued = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private final UnansweredRequests unanswered;
    private final Loop loop;
    private final Transport transport;
    private volatile long strictUntil;

    OverloadDetector(Loop loop, Transport transport) {
        this.loop = loop;
        this.transport = transport;
        unanswered = new UnansweredRequests(loop::elapsedNanos);
    }

    /** Queues a step, and watches how long it waits. */
    void execute(Runnable step) {
        waiting.incrementAndGet();
        queued.add(loop.elapsedNanos());
        loop.execute(() -> {
            queued.remove();
            waiting.decrementAndGet();
            step.run();
        });
    }

    /** Counts a request as unanswered until its final response. */
    Transport.Responder untilAnswered(Transport.Responder responder) {
        return unanswered.add(responder);
    }

    /**
     * Why new work should be refused, if it should.
     *
     * @param tolerance the factor by which the load may exceed the usual thresholds
     * @param call whether the work sets up a call
     */
    Optional<Fault> cause(int tolerance, boolean call) {
        TransportLoad load = transport.load();
        if (load.transactionMemoryFull()) {
            return Optional.of(MEMORY_FULL);
        }
        if (!call && unanswered.count() > MAX_UNANSWERED * tolerance) {
            return Optional.of(TOO_MANY_UNANSWERED);
        }
        return isLate(load, tolerance) ? Optional.of(QUEUES_LONG) : Optional.empty();
    }

    private boolean isLate(TransportLoad load, int tolerance) {
        if (load.waiting() + waiting.get() < QUEUE_THRESHOLD * tolerance) {
            return false;
        }
        long now = loop.elapsedNanos();
        Long oldest = queued.peek();
        Duration delay = oldest == null ? load.delay() : load.delay().plusNanos(now - oldest);
        boolean strict = tolerance == 1 && now < strictUntil;
        boolean late = delay.compareTo(strict ? STRICT_DELAY : DELAY_THRESHOLD.multipliedBy(tolerance)) > 0;
        if (late) {
            strictUntil = now + STRICT_FOR.toNanos();
        }
        return late;
    }

    /** Well before the load at which requests are refused. */
    boolean isBusy() {
        return transport.load().waiting() + waiting.get() > QUEUE_THRESHOLD / 5;
    }

    boolean isIdle() {
        return waiting.get() < QUEUE_THRESHOLD;
    }

    boolean isFull() {
        return waiting.get() > MAX_QUEUED;
    }

    /** A 503 whose Retry-After depends on the Call-ID, so that clients refused together do not retry together. */
    static SipResponse refusal(SipRequest request) {
        return REFUSALS.get(Math.floorMod(request.callId().hashCode(), REFUSALS.size()));
    }
}
