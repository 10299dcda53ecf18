package org.callsign.media.internal.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands out ports on the loop and takes them back on the workers. The slot that has rested longest goes first, so that
 * the stragglers of one call do not reach the next.
 */
public final class PortPool {
    private static final Logger LOG = LoggerFactory.getLogger(PortPool.class);

    private final Network network;
    private final InetAddress address;
    private final PortRange range;
    private final int firstReserved;
    private final Deque<Integer> ordinary = new ConcurrentLinkedDeque<>();
    private final Deque<Integer> reserved = new ConcurrentLinkedDeque<>();
    private final AtomicIntegerArray held;
    private final AtomicInteger slotsInUse = new AtomicInteger();
    private final AtomicLong refusals = new AtomicLong();
    private boolean exhausted;

    /** @param reservedSlots how many are kept for emergency calls */
    public PortPool(Network network, InetAddress address, PortRange range, int reservedSlots) {
        this.network = network;
        this.address = address;
        this.range = range;
        firstReserved = range.slots() - reservedSlots;
        held = new AtomicIntegerArray(range.slots());
        for (int slot = 0; slot < range.slots(); slot++) {
            home(slot).add(slot);
        }
    }

    /** Free ports, passing over those that something else has bound. */
    public Optional<Ports> take(boolean emergency) {
        String cause = "every one is in use" + (emergency ? "" : " or kept for emergency calls");
        try {
            Optional<Ports> ports = takeFrom(ordinary);
            if (ports.isEmpty() && emergency) {
                ports = takeFrom(reserved);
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
    public Optional<Ports> retake(int rtpPort) {
        int slot = range.slotOf(rtpPort);
        try {
            Optional<Ports> same = slot >= 0 && home(slot).remove(slot) ? bind(slot) : Optional.empty();
            return same.or(() -> take(true));
        } catch (IOException e) {
            return take(true);
        }
    }

    /** Closes the sockets on their worker, after whatever it has been given to do. They count as in use until then. */
    public void release(Ports ports, Worker worker) {
        worker.execute(() -> {
            ports.rtp().close();
            ports.rtcp().close();
            ports.floor().close();
            worker.whenClosed(() -> {
                held.set(ports.slot(), 0);
                home(ports.slot()).add(ports.slot());
                slotsInUse.decrementAndGet();
            });
        });
    }

    /** Whether a leg has this port now. Any thread. */
    public boolean holds(int port) {
        int slot = range.slotOf(port);
        return slot >= 0 && held.get(slot) == 1;
    }

    /** Any thread. */
    public int portsInUse() {
        return slotsInUse.get() * PortRange.PORTS_PER_SLOT;
    }

    /** Any thread. */
    public long refusals() {
        return refusals.get();
    }

    private Deque<Integer> home(int slot) {
        return slot < firstReserved ? ordinary : reserved;
    }

    /** A slot that cannot be bound goes to the back, so meeting it again means that all have been tried. */
    private Optional<Ports> takeFrom(Deque<Integer> free) throws IOException {
        int firstTried = -1;
        while (!free.isEmpty() && free.element() != firstTried) {
            int slot = free.remove();
            Optional<Ports> ports = bind(slot);
            if (ports.isPresent()) {
                return ports;
            }
            firstTried = firstTried < 0 ? slot : firstTried;
        }
        return Optional.empty();
    }

    /** Binds all of a slot's ports, or none and puts the slot back. */
    private Optional<Ports> bind(int slot) throws IOException {
        List<MediaSocket> sockets = new ArrayList<>();
        try {
            for (int port : new int[] {range.rtp(slot), range.rtp(slot) + 1, range.floor(slot)}) {
                Optional<MediaSocket> socket = network.bind(new InetSocketAddress(address, port));
                if (socket.isEmpty()) {
                    return Optional.empty();
                }
                sockets.add(socket.get());
            }
        } finally {
            if (sockets.size() < PortRange.PORTS_PER_SLOT) {
                sockets.forEach(MediaSocket::close);
                home(slot).add(slot);
            }
        }
        held.set(slot, 1);
        slotsInUse.incrementAndGet();
        return Optional.of(
                new Ports(slot, range.rtp(slot), range.floor(slot), sockets.get(0), sockets.get(1), sockets.get(2)));
    }
}
