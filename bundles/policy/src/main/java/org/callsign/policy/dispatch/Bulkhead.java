package org.callsign.policy.dispatch;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/** One plug-in's share of the thread pool. Even if it hangs, it holds no more than {@code maxThreads}. */
public final class Bulkhead {
    private final Executor threads;
    private final Semaphore free;
    private final BlockingQueue<Runnable> waiting;
    private final AtomicInteger running = new AtomicInteger();

    public Bulkhead(Executor threads, int maxThreads, int capacity) {
        this.threads = threads;
        free = new Semaphore(maxThreads);
        waiting = new LinkedBlockingQueue<>(capacity);
    }

    /** Queues a task that does not throw, unless the queue is full. */
    public boolean offer(Runnable task) {
        boolean taken = waiting.offer(task);
        startThreadIfFree();
        return taken;
    }

    /** The tasks that run or wait. */
    int load() {
        return running.get() + waiting.size();
    }

    void withdraw(Runnable task) {
        waiting.remove(task);
    }

    private void startThreadIfFree() {
        if (!waiting.isEmpty() && free.tryAcquire()) {
            threads.execute(this::drain);
        }
    }

    private void drain() {
        try {
            for (Runnable task = waiting.poll(); task != null; task = waiting.poll()) {
                running.incrementAndGet();
                task.run();
                running.decrementAndGet();
                Thread.interrupted(); // An interrupt was meant for that task alone.
            }
        } finally {
            free.release();
        }
        startThreadIfFree();
    }
}
