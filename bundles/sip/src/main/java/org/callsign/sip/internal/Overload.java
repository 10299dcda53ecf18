package org.callsign.sip.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.callsign.kernel.Loop;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;
import org.callsign.sip.transport.Load;
import org.callsign.sip.transport.Transport;

/**
 * Tells when new work should be refused: when much waits, and has waited so long that senders are about to repeat
 * themselves. One pause, or one burst that passes quickly, is no overload. Any thread.
 */
final class Overload {
    static final int WAITING = 200;
    static final Duration DELAY = Timeouts.T1.dividedBy(2);

    /** Once it is overloaded the queues are kept short, since work that is admitted brings more work after it. */
    static final Duration STRICT_DELAY = DELAY.dividedBy(10);

    static final Duration STRICT_FOR = Duration.ofSeconds(1);

    /** Requests that wait for a policy or the disk are in no queue of ours. */
    private static final int UNANSWERED = 5000;

    /** Beyond this nothing at all is queued for the loop. */
    private static final int FULL = 20_000;

    private static final List<Response> REFUSALS = Stream.of("1", "2", "3", "4", "5")
            .map(seconds -> Response.unavailable("the server is overloaded").with("Retry-After", seconds))
            .toList();

    private final Queue<Instant> queued = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicInteger unanswered = new AtomicInteger();
    private final Loop loop;
    private final Transport transport;
    private volatile Instant strictUntil = Instant.MIN;

    Overload(Loop loop, Transport transport) {
        this.loop = loop;
        this.transport = transport;
    }

    /** Queues a step, and watches how long it waits. */
    void execute(Runnable step) {
        waiting.incrementAndGet();
        queued.add(loop.now());
        loop.execute(() -> {
            queued.remove();
            waiting.decrementAndGet();
            step.run();
        });
    }

    /** Counts a request as work in hand until its final response. */
    Transport.Responder untilAnswered(Transport.Responder responder) {
        unanswered.incrementAndGet();
        return response -> {
            if (!response.provisional()) {
                unanswered.decrementAndGet();
            }
            responder.respond(response);
        };
    }

    /** @param tolerance how many times the usual marks the load may reach */
    boolean exceeds(int tolerance) {
        Load load = transport.load();
        if (load.crowded() || unanswered.get() > UNANSWERED * tolerance) {
            return true;
        }
        if (load.waiting() + waiting.get() < WAITING * tolerance) {
            return false;
        }
        Instant now = loop.now();
        Instant oldest = queued.peek();
        Duration delay = oldest == null ? load.delay() : load.delay().plus(Duration.between(oldest, now));
        boolean strict = tolerance == 1 && now.isBefore(strictUntil);
        boolean late = delay.compareTo(strict ? STRICT_DELAY : DELAY.multipliedBy(tolerance)) > 0;
        if (late) {
            strictUntil = now.plus(STRICT_FOR);
        }
        return late;
    }

    boolean isIdle() {
        return waiting.get() < WAITING;
    }

    boolean isFull() {
        return waiting.get() > FULL;
    }

    /** Those who are refused together are told different times, so that they do not return together. */
    static Response refusal(Request request) {
        return REFUSALS.get(Math.floorMod(request.callId().hashCode(), REFUSALS.size()));
    }
}
