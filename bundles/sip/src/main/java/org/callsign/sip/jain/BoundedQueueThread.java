package org.callsign.sip.jain;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.callsign.sip.net.SocketThreads;

/** A thread with a queue of bounded weight, that can tell how far behind it is. */
final class BoundedQueueThread implements AutoCloseable {
    private static final Job END = new Job(() -> {}, 0, 0);

    private final BlockingQueue<Job> jobs = new LinkedBlockingQueue<>();
    private final AtomicLong weight = new AtomicLong();
    private final Thread thread;

    private record Job(Runnable work, int weight, long queued) {}

    BoundedQueueThread(String name) {
        thread = SocketThreads.start(name, this::run);
    }

    /** Queues work, unless what waits weighs more than {@code room}. */
    boolean offer(Runnable work, int ownWeight, long room) {
        if (weight.get() > room) {
            return false;
        }
        weight.addAndGet(ownWeight);
        return jobs.add(new Job(work, ownWeight, System.nanoTime()));
    }

    int waiting() {
        return jobs.size();
    }

    Duration delay() {
        Job oldest = jobs.peek();
        return oldest == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - oldest.queued());
    }

    private void run() {
        try {
            for (Job job = jobs.take(); !job.equals(END); job = jobs.take()) {
                SocketThreads.guarded(job.work());
                weight.addAndGet(-job.weight());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets what is queued be done, briefly. */
    @Override
    public void close() {
        jobs.add(END);
        SocketThreads.await(thread);
        jobs.clear();
        jobs.add(END);
    }
}
