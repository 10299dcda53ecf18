package org.callsign.sip.internal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.transport.Transport;

/**
 * Counts the requests that await their final response. One that never gets it is forgotten after one to two times
 * timer F, when its sender has long given up, so the count cannot leak. Any thread.
 */
final class UnansweredRequests {
    private static final long PERIOD_NANOS = SipTimers.TRANSACTION.toNanos();

    private final LongSupplier nanoTime;
    private final AtomicReference<Periods> periods =
            new AtomicReference<>(new Periods(0, new AtomicInteger(), new AtomicInteger()));

    /** The requests that came in the present period of timer F, and in the one before. */
    private record Periods(long number, AtomicInteger present, AtomicInteger previous) {
        Periods advancedTo(long later) {
            if (later <= number) {
                return this;
            }
            return new Periods(later, new AtomicInteger(), later == number + 1 ? present : new AtomicInteger());
        }
    }

    UnansweredRequests(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** Counts a request until the returned responder gives its final response. */
    Transport.Responder add(Transport.Responder responder) {
        AtomicInteger counted = now().present();
        counted.incrementAndGet();
        return new Transport.Responder() {
            @Override
            public void respond(SipResponse response) {
                if (!response.provisional()) {
                    counted.decrementAndGet();
                }
                responder.respond(response);
            }

            @Override
            public void abandon() {
                counted.decrementAndGet();
                responder.abandon();
            }
        };
    }

    int count() {
        Periods now = now();
        return now.present().get() + now.previous().get();
    }

    private Periods now() {
        long number = nanoTime.getAsLong() / PERIOD_NANOS;
        Periods known = requireNonNull(periods.get());
        return known.number() >= number ? known : periods.updateAndGet(old -> old.advancedTo(number));
    }
}
