package org.callsign.media.internal;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.PortRange;
import org.callsign.media.internal.net.Ports;
import org.callsign.media.internal.plane.Order;
import org.callsign.media.internal.plane.Plane;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands out ports on the loop, and keeps some back for emergency calls. */
final class PortPool {
    private static final Logger LOG = LoggerFactory.getLogger(PortPool.class);

    private final Plane plane;
    private final PortRange range;
    private final int firstReserved;
    private final Shelf ordinary;
    private final Shelf reserved;
    private final AtomicInteger slotsInUse = new AtomicInteger();
    private final AtomicLong refusals = new AtomicLong();
    private boolean exhausted;

    PortPool(Plane plane, MediaSettings settings, LongSupplier nanoTime) {
        this.plane = plane;
        range = settings.ports();
        firstReserved = range.slots() - settings.emergencySlots();
        ordinary = new Shelf(plane, 0, firstReserved, nanoTime);
        reserved = new Shelf(plane, firstReserved, range.slots(), nanoTime);
    }

    /** Free ports, passing over those that something else has bound. */
    Optional<Ports> take(boolean emergency) {
        String cause = "every one is in use" + (emergency ? "" : " or kept for emergency calls");
        try {
            Optional<Ports> ports = ordinary.any().map(this::use);
            if (ports.isEmpty() && emergency) {
                ports = reserved.any().map(this::use);
            }
            if (ports.isPresent()) {
                exhausted = false;
                return ports;
            }
        } catch (IOException e) {
            cause = String.valueOf(e.getMessage());
        }
        refusals.incrementAndGet();
        if (!exhausted) {
            LOG.warn("No media ports in {}-{}: {}", range.first(), range.last(), cause);
        }
        exhausted = true;
        return Optional.empty();
    }

    /** The ports that a leg had before a restart, or else any. */
    Optional<Ports> retake(int rtpPort) {
        int slot = range.slotOf(rtpPort);
        try {
            return home(slot).take(slot) ? Optional.of(use(slot)) : take(true);
        } catch (IOException e) {
            return take(true);
        }
    }

    /** The plane closes the sockets after the call's earlier orders. */
    void release(int call, Ports ports) {
        plane.send(new Order.Release(call, ports.slot()));
        home(ports.slot()).putBack(ports.slot());
        slotsInUse.decrementAndGet();
    }

    /** Any thread. */
    int portsInUse() {
        return slotsInUse.get() * PortRange.PORTS_PER_SLOT;
    }

    /** Any thread. */
    long refusals() {
        return refusals.get();
    }

    private Ports use(int slot) {
        slotsInUse.incrementAndGet();
        return range.of(slot);
    }

    private Shelf home(int slot) {
        return slot < firstReserved ? ordinary : reserved;
    }
}
