package org.callsign.media.internal.net;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.callsign.kernel.Timer;
import org.jspecify.annotations.Nullable;

/** A media thread: it serves the sockets, tasks and timers of its calls, and waits for nothing else. */
final class SelectorWorker implements MediaWorker {
    private static final int LARGEST_DATAGRAM = 65_536;
    private static final long MILLISECOND = 1_000_000;

    private final Selector selector;
    private final Thread thread;
    private final MediaFaultHandler faults;
    private final long epoch = System.nanoTime();
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> closing = new ArrayDeque<>();
    private final Queue<ScheduledTask> timers =
            new PriorityQueue<>(Comparator.comparingLong(scheduled -> scheduled.due));
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(LARGEST_DATAGRAM);
    private final ByteBuffer spareBuffer = ByteBuffer.allocateDirect(LARGEST_DATAGRAM);
    private final Consumer<SelectionKey> serve = this::serve;
    private Runnable commandReader = () -> {};
    private volatile boolean running = true;

    /** A cancelled task stays in the heap until it is due, but holds on to nothing. */
    private static final class ScheduledTask implements Timer {
        private final long due;
        private Runnable task;

        ScheduledTask(long due, Runnable task) {
            this.due = due;
            this.task = task;
        }

        @Override
        public void cancel() {
            task = () -> {};
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // it shortens delays, and nothing else depends on it
    private SelectorWorker(String name, MediaFaultHandler faults) throws IOException {
        this.faults = faults;
        selector = Selector.open();
        thread = new Thread(this::run, name);
        thread.setDaemon(true);
        thread.setPriority(Thread.MAX_PRIORITY);
    }

    static SelectorWorker start(String name, MediaFaultHandler faults) throws IOException {
        SelectorWorker worker = new SelectorWorker(name, faults);
        worker.thread.start();
        return worker;
    }

    @Override
    public void execute(Runnable task) {
        if (running) {
            tasks.add(task);
            selector.wakeup();
        }
    }

    @Override
    public long now() {
        return System.nanoTime() - epoch;
    }

    @Override
    public Timer after(long nanos, Runnable task) {
        ScheduledTask scheduled = new ScheduledTask(now() + nanos, task);
        timers.add(scheduled);
        return scheduled;
    }

    /** A registered channel keeps its port until the selector's next round. */
    @Override
    public void whenClosed(Runnable task) {
        closing.add(task);
    }

    void readCommands(SelectableChannel channel, Runnable reader) {
        commandReader = reader;
        register(channel, null);
    }

    void register(SelectableChannel channel, @Nullable UdpSocket socket) {
        try {
            channel.register(selector, SelectionKey.OP_READ, socket);
        } catch (ClosedChannelException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For reading one socket while another's datagram is in the main buffer. */
    ByteBuffer spareBuffer() {
        return spareBuffer;
    }

    /** Runs the tasks and commands that were sent before the current datagram arrived. */
    void catchUp() {
        runTasks();
        commandReader.run();
    }

    void stop() {
        running = false;
        selector.wakeup();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (selector) {
            while (running) {
                int closed = closing.size();
                select();
                for (; closed > 0; closed--) {
                    guarded(closing.remove());
                }
                runTasks();
                long now = now();
                while (!timers.isEmpty() && timers.element().due <= now) {
                    guarded(timers.remove().task);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(thread.getName() + " has stopped, and its calls are silent", e);
        }
    }

    private void select() throws IOException {
        if (!closing.isEmpty()) {
            selector.selectNow(serve);
        } else if (timers.isEmpty()) {
            selector.select(serve);
        } else {
            selector.select(serve, Math.max(1, (timers.element().due - now()) / MILLISECOND + 1));
        }
    }

    private void serve(SelectionKey key) {
        try {
            if (!(key.attachment() instanceof UdpSocket socket)) {
                commandReader.run();
            } else if (key.isValid()) {
                socket.ready(buffer);
            }
        } catch (RuntimeException e) {
            faults.report("A media packet could not be handled", e);
        }
    }

    private void runTasks() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            guarded(task);
        }
    }

    private void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            faults.report("A media task failed", e);
        }
    }
}
