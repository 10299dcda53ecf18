package org.callsign.store.internal;

import java.util.function.LongSupplier;
import org.callsign.store.internal.StoreSettings.WhenLost;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's lease for one epoch, timed by its own monotonic clock. It is valid for 90% of its length from when the
 * renewal was requested, so the node stops before the database would let another start.
 */
final class Lease {
    private static final Logger LOG = LoggerFactory.getLogger(Lease.class);

    private final long epoch;
    private final long validNanos;
    private final WhenLost whenLost;
    private final LongSupplier clock;
    private volatile long until;
    private volatile boolean ended;
    private boolean standby;
    private boolean failing;

    Lease(long epoch, long askedAt, StoreSettings settings, LongSupplier clock) {
        this.epoch = epoch;
        this.clock = clock;
        validNanos = settings.lease().toNanos() / 10 * 9;
        whenLost = settings.whenLost();
        until = askedAt + validNanos;
    }

    long epoch() {
        return epoch;
    }

    boolean inCharge() {
        return !ended && clock.getAsLong() - until < 0;
    }

    boolean ended() {
        return ended;
    }

    void renewalAnswered(long askedAt, LeaseTable.Renewal renewal) {
        failing = false;
        if (renewal == LeaseTable.Renewal.LOST) {
            end();
            return;
        }
        until = askedAt + validNanos;
        if (standby != (renewal == LeaseTable.Renewal.WITH_STANDBY)) {
            standby = !standby;
            LOG.info("This node {} a standby", standby ? "has" : "no longer has");
        }
    }

    void end() {
        ended = true;
    }

    /** The database did not answer a renewal. */
    void renewalFailed() {
        boolean fence = whenLost == WhenLost.FENCE || (whenLost == WhenLost.AUTO && standby);
        if (fence) {
            ended = !inCharge();
        } else if (failing || inCharge()) {
            // After a freeze, one failure may only mean that the old connection is dead. A new one is tried first.
            until = clock.getAsLong() + validNanos;
        }
        failing = true;
    }
}
