package org.callsign.media.internal;

import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import org.callsign.kernel.Fault;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.PortRange;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.MediaPlane;

/** Hands out ports on the loop, and keeps some back for emergency calls. */
final class PortPool {

    private final MediaPlane plane;
    private final PortRange range;
    private final int firstReserved;
    private final SparePortSlots ordinary;
    private final SparePortSlots reserved;
    private final AtomicInteger slotsInUse = new AtomicInteger();
    private final AtomicLong refusals = new AtomicLong();
    private final Consumer<Fault> refused;
    private final Map<Integer, Runnable> lossListeners = new HashMap<>();
    private final BitSet lostSlots = new BitSet();

    PortPool(MediaPlane plane, MediaSettings settings, LongSupplier nanoTime, Executor loop, Consumer<Fault> refused) {
        this.plane = plane;
        this.refused = refused;
        range = settings.ports();
        firstReserved = range.slots() - settings.emergencySlots();
        IntConsumer onLoss = slot -> loop.execute(() -> reportLoss(slot));
        ordinary = new SparePortSlots(plane, 0, firstReserved, nanoTime, onLoss);
        reserved = new SparePortSlots(plane, firstReserved, range.slots(), nanoTime, onLoss);
    }

    /** Waits for the plane, so not on the loop. */
    void prepare() {
        ordinary.prepare();
    }

    /** Free ports, passing over those that something else has bound. */
    Optional<LegPorts> take(boolean emergency) {
        String cause = "every one is in use" + (emergency ? "" : " or kept for emergency calls");
        try {
            Optional<LegPorts> ports = ordinary.any().map(this::use);
            if (ports.isEmpty() && emergency) {
                ports = reserved.any().map(this::use);
            }
            if (ports.isPresent()) {
                return ports;
            }
        } catch (IOException e) {
            cause = String.valueOf(e.getMessage());
        }
        refusals.incrementAndGet();
        refused.accept(new Fault(
                "media",
                "no_ports",
                "A call gets no media ports in " + range.first() + "-" + range.last() + ": " + cause + "."));
        return Optional.empty();
    }

    /** The ports that a leg had before a restart, or else any. */
    Optional<LegPorts> retake(int rtpPort) {
        int slot = range.slotOf(rtpPort);
        try {
            return sparesOf(slot).take(slot) ? Optional.of(use(slot)) : take(true);
        } catch (IOException e) {
            return take(true);
        }
    }

    /** Sets a listener that runs, in a later loop step, if another program turns out to have these ports. */
    void onLoss(LegPorts ports, Runnable listener) {
        lossListeners.put(ports.slot(), listener);
    }

    void lose(int rtpPort) {
        reportLoss(range.slotOf(rtpPort));
    }

    private void reportLoss(int slot) {
        Optional.ofNullable(lossListeners.get(slot)).ifPresent(Runnable::run);
    }

    /**
     * Other ports in place of those that were lost. The call goes on, so it may use the reserve.
     *
     * @param none runs if there are no others; the caller must still release the lost ports
     */
    void replace(int call, LegPorts lost, Consumer<LegPorts> move, Runnable none) {
        lostSlots.set(lost.slot());
        Optional<LegPorts> others = take(true);
        if (others.isPresent()) {
            move.accept(others.get());
            release(call, lost);
        } else {
            none.run();
        }
    }

    /** The plane closes the sockets after the call's earlier commands. */
    void release(int call, LegPorts ports) {
        lossListeners.remove(ports.slot());
        plane.send(new MediaCommand.Release(call, ports.slot()));
        sparesOf(ports.slot()).putBack(ports.slot(), !lostSlots.get(ports.slot()));
        lostSlots.clear(ports.slot());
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

    private LegPorts use(int slot) {
        slotsInUse.incrementAndGet();
        return range.of(slot);
    }

    private SparePortSlots sparesOf(int slot) {
        return slot < firstReserved ? ordinary : reserved;
    }
}
