package org.callsign.sip.jain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.callsign.sip.Flow;
import org.callsign.sip.internal.Hosts;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * The threads that encode and send, keeping the order on each flow. Datagrams to an address never block, so they share
 * one thread. A connection or a name look-up can, so each of those has a lane of its own and holds up nobody else.
 */
final class Lanes implements AutoCloseable {
    private static final int LONGEST_QUEUE = 10_000;

    private final ExecutorService datagrams = Executors.newSingleThreadExecutor(Lanes::thread);
    private final ExecutorService pool = Executors.newCachedThreadPool(Lanes::thread);
    private final Map<Endpoint, Queue<Runnable>> lanes = new HashMap<>();

    private static Thread thread(Runnable task) {
        Thread thread = new Thread(task, "callsign-sip-send");
        thread.setDaemon(true);
        return thread;
    }

    /** Queues a task, unless the far end has stopped reading or the transport is closed. */
    boolean offer(Flow flow, Runnable task) {
        try {
            if (!flow.reliable() && Hosts.isAddress(flow.remote().host())) {
                datagrams.execute(task);
                return true;
            }
            return queue(flow.remote(), task);
        } catch (RejectedExecutionException closed) {
            return false;
        }
    }

    private synchronized boolean queue(Endpoint remote, Runnable task) {
        Queue<Runnable> lane = lanes.get(remote);
        if (lane == null) {
            pool.execute(() -> drain(remote));
            lane = new ArrayDeque<>();
            lanes.put(remote, lane);
        }
        return lane.size() < LONGEST_QUEUE && lane.add(task);
    }

    private void drain(Endpoint remote) {
        for (Runnable task = next(remote); task != null; task = next(remote)) {
            task.run();
        }
    }

    private synchronized @Nullable Runnable next(Endpoint remote) {
        Runnable task = requireNonNull(lanes.get(remote)).poll();
        if (task == null) {
            lanes.remove(remote);
        }
        return task;
    }

    /** Lets what is queued go out, briefly. */
    @Override
    public void close() {
        datagrams.shutdown();
        pool.shutdown();
        try {
            if (!datagrams.awaitTermination(1, TimeUnit.SECONDS) || !pool.awaitTermination(1, TimeUnit.SECONDS)) {
                pool.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
