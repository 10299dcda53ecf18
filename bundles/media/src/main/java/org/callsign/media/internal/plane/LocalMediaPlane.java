package org.callsign.media.internal.plane;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.callsign.media.internal.net.LegSockets;
import org.callsign.media.internal.net.MediaNetwork;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.site.Compatibility;

/** The plane itself: the sockets, calls and relays on a network's workers. The media process runs one too. */
public final class LocalMediaPlane implements MediaPlane {
    private final MediaSettings settings;
    private final MediaNetwork network;
    private final DatagramCounters counters = new DatagramCounters();
    private final Map<Integer, BoundSlot> slots = new ConcurrentHashMap<>();
    private final Map<Integer, CallMediaPlane> calls = new ConcurrentHashMap<>();
    private final Map<Integer, RelayMediaPlane> relays = new ConcurrentHashMap<>();
    private volatile Consumer<MediaReport> reports = report -> {};

    private record BoundSlot(LegSockets sockets, CompletableFuture<Boolean> closed) {}

    public LocalMediaPlane(MediaSettings settings, MediaNetwork network) {
        this.settings = settings;
        this.network = network;
    }

    @Override
    public void reportTo(Consumer<MediaReport> value) {
        reports = value;
    }

    @Override
    public Binding bind(List<Integer> wanted) {
        List<Integer> bound = new ArrayList<>();
        Optional<String> failure = Optional.empty();
        for (int slot : wanted) {
            try {
                if (bind(slot)) {
                    bound.add(slot);
                }
            } catch (IOException e) {
                failure = Optional.of(String.valueOf(e.getMessage()));
            }
        }
        Bound answer = new Bound(bound, failure);
        return () -> Optional.of(answer);
    }

    @Override
    public void discard(List<Integer> unused) {
        for (int slot : unused) {
            Optional.ofNullable(slots.get(slot))
                    .ifPresent(held -> held.sockets().all().forEach(MediaSocket::discard));
        }
    }

    /** Always true: here, binding a slot costs no more than probing it. */
    @Override
    public boolean probeFree(int slot) {
        return true;
    }

    @Override
    public boolean acquire(int slot, boolean bindPending, Runnable onFailure) throws IOException {
        return bind(slot);
    }

    /** Binds a slot that a leg already has. If that fails the slot is silent, so that the leg's commands still work. */
    public Bound hold(int slot) {
        Bound bound = slots.containsKey(slot)
                ? new Bound(List.of(slot), Optional.empty())
                : bind(List.of(slot)).result().orElseThrow();
        slots.putIfAbsent(slot, new BoundSlot(LegSockets.SILENT, new CompletableFuture<>()));
        return bound;
    }

    /** Waits until a slot that the loop has released is closed. Until then it cannot be bound. Not on a worker. */
    public void awaitClosed(int slot) {
        Optional.ofNullable(slots.get(slot)).ifPresent(held -> held.closed().join());
    }

    @Override
    public int bindsAhead() {
        return 0;
    }

    @Override
    public void send(MediaCommand command) {
        network.worker(command.call()).execute(() -> command.execute(this));
    }

    @Override
    public DatagramCounters.Counts counts() {
        return counters.counts();
    }

    @Override
    public void close() {
        network.close();
    }

    void open(int call, FloorSetup setup, long seed) {
        calls.put(call, new CallMediaPlane(call, setup, network.worker(call), counters, reports, seed));
    }

    CallMediaPlane call(int call) {
        return requireNonNull(calls.get(call));
    }

    RelayMediaPlane relay(int call, Compatibility compatibility, int clientSlot, int serverSlot) {
        return relays.computeIfAbsent(
                call,
                first -> new RelayMediaPlane(
                        flows(call, clientSlot), flows(call, serverSlot), compatibility, network.worker(call)));
    }

    LegFlows flows(int call, int slot) {
        return new LegFlows(requireNonNull(slots.get(slot)).sockets(), network.worker(call), counters, this::isOurs);
    }

    void end(int call) {
        Optional.ofNullable(relays.remove(call)).ifPresent(RelayMediaPlane::stop);
        Optional.ofNullable(calls.remove(call)).ifPresent(CallMediaPlane::close);
    }

    void release(int call, int slot) {
        BoundSlot held = requireNonNull(slots.get(slot));
        held.sockets().all().forEach(MediaSocket::close);
        network.worker(call).whenClosed(() -> {
            slots.remove(slot);
            held.closed().complete(true);
        });
    }

    private boolean bind(int slot) throws IOException {
        if (slots.containsKey(slot)) {
            return false;
        }
        Optional<LegSockets> sockets =
                LegSockets.bind(network, settings.address(), settings.ports().of(slot));
        sockets.ifPresent(bound -> slots.put(slot, new BoundSlot(bound, new CompletableFuture<>())));
        return sockets.isPresent();
    }

    private boolean isOurs(InetSocketAddress source) {
        return slots.containsKey(settings.ports().slotOf(source.getPort()))
                && (source.getAddress().equals(settings.direct())
                        || source.getAddress().equals(settings.advertise()));
    }
}
