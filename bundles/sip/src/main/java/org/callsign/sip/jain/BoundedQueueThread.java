package org.callsign.sip.jain;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.callsign.sip.net.SocketThreads;

/** A worker thread whose queue is bounded by the total weight of its jobs. It reports its backlog. */
final class BoundedQueueThread implements AutoCloseable {
    private static final Job END = new Job(() -> {}, 0, 0);

    private final BlockingQueue<Job> jobs = new LinkedBlockingQueue<>();
    private final AtomicLong weight = new AtomicLong();
    private final Thread thread;

    private record Job(Runnable work, int weight, long queued) {}

    BoundedQueueThread(String name) {
        thread = SocketThreads.start(name, this::run);
    }

    /** Queues work, unless the queued jobs already weigh more than {@code maxWeight}. */
    boolean offer(Runnable work, int ownWeight, long maxWeight) {
        if (weight.get() > maxWeight) {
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

    /** Waits briefly for the queued jobs to finish, and drops the rest. */
    @Override
    public void close() {
        jobs.add(END);
        SocketThreads.await(thread);
        jobs.clear();
        jobs.add(END);
    }
}
