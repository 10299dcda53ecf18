package org.callsign.media.internal.process;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.media.internal.net.Sockets;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.Order;
import org.callsign.media.internal.plane.Plane;
import org.callsign.media.internal.plane.Report;
import org.callsign.media.internal.plane.Traffic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's end of the media process. A watchdog ends the process if it stops answering. Once that is lost, orders go nowhere, but ports are still given out: a call
 * that got none would be ended, whereas one that is kept is reopened on the next process.
 */
public final class PlaneProcess implements Plane {
    private static final Logger LOG = LoggerFactory.getLogger(PlaneProcess.class);

    /** Enough for 30 ms of calls at full speed. */
    private static final int BINDS_AHEAD = 64;

    /** A process that is stuck in the kernel cannot be ended. Its calls then move to other ports. */
    private static final int EXIT_MILLIS = 1000;

    private final MediaSettings settings;
    private final Process process;
    private final List<SocketChannel> channels;
    private final SendQueue<Control.Question> questions;
    private final List<SendQueue<Order>> workers;
    private final Consumer<String> onLoss;
    private final Queue<CompletableFuture<Optional<Control.Notice>>> unanswered = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean ended = new AtomicBoolean();
    private final Watchdog watchdog = new Watchdog();
    private final UdpNetwork probe;
    private volatile boolean closed;

    /** Why the process could open no socket, until it has opened or closed one again. */
    private volatile @Nullable String socketFailure;

    private volatile Traffic.Counts counts = new Traffic.Counts(0, 0);

    /** Where the process finds its code. */
    @FunctionalInterface
    public interface Classes {
        /** A class path. Files may be made in the folder, and last until the process has opened them. */
        String pathIn(Path folder) throws IOException;
    }

    private PlaneProcess(MediaSettings settings, Process process, List<SocketChannel> channels, Consumer<String> onLoss)
            throws IOException {
        this.settings = settings;
        probe = new UdpNetwork(0, LOG::warn);
        this.process = process;
        this.channels = channels;
        this.onLoss = onLoss;
        questions = new SendQueue<>(new Line<>(channels.get(0), Control.Question.class), this::lose);
        workers = channels.stream()
                .skip(1)
                .map(channel -> new SendQueue<>(new Line<>(channel, Order.class), this::lose))
                .toList();
    }

    /** @param onLoss is told, on a thread of its own, why the process has ended without being closed */
    public static PlaneProcess start(MediaSettings settings, Classes classes, Consumer<String> onLoss)
            throws IOException {
        List<SocketChannel> channels = new ArrayList<>();
        List<Process> started = new ArrayList<>();
        try (Launch launch = new Launch()) {
            Process process = launch.start(classes);
            started.add(process);
            Control.Start start = new Control.Start(settings, UdpNetwork.threads());
            channels.add(launch.accept(process));
            new Line<>(channels.get(0), Control.Start.class).send(start);
            for (int worker = 1; worker <= start.workers(); worker++) {
                channels.add(launch.accept(process));
                channels.get(worker).configureBlocking(false);
            }
            return new PlaneProcess(settings, process, channels, onLoss);
        } catch (IOException e) {
            started.forEach(process -> stop(process, channels));
            throw e;
        }
    }

    /** Runs a task on a thread of its own. */
    public static void inBackground(String name, Runnable task) {
        daemon(name, task).start();
    }

    static Thread daemon(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void reportTo(Consumer<Report> reports) {
        watchdog.start(this::ping, this::lose);
        inBackground("callsign-media-reports", () -> read(reports));
    }

    @Override
    public Binding bind(List<Integer> slots) {
        CompletableFuture<Optional<Control.Notice>> answer = ask(new Control.Bind(slots));
        return () -> closed ? Optional.empty() : bound(answer.getNow(Optional.empty()));
    }

    @Override
    public void discard(List<Integer> slots) {
        ordersWaitFor(ask(new Control.Discard(slots)));
    }

    /** Binds the ports here for a moment. */
    @Override
    public boolean looksFree(int slot) {
        try {
            Optional<Sockets> sockets =
                    Sockets.bind(probe, settings.address(), settings.ports().of(slot));
            sockets.ifPresent(bound -> bound.all().forEach(MediaSocket::close));
            return sockets.isPresent();
        } catch (IOException e) {
            // The server's own lack of sockets says nothing about the process's.
            return true;
        }
    }

    @Override
    public boolean claim(int slot, boolean asked, Runnable onFailure) throws IOException {
        String failure = closed ? "media has stopped" : socketFailure;
        if (failure != null && (closed || !asked)) {
            throw new IOException(failure);
        }
        ordersWaitFor(ask(new Control.Claim(slot, asked)).thenAccept(answer -> {
            if (bound(answer).filter(result -> result.slots().isEmpty()).isPresent()) {
                onFailure.run();
            }
        }));
        return true;
    }

    @Override
    public int bindsAhead() {
        return BINDS_AHEAD;
    }

    @Override
    public void send(Order order) {
        if (order instanceof Order.Release) {
            socketFailure = null;
        }
        if (!ended.get()) {
            workers.get(UdpNetwork.workerOf(order.call(), workers.size())).send(order);
        }
    }

    @Override
    public Traffic.Counts counts() {
        ask(new Control.Count())
                .join()
                .filter(Control.Counted.class::isInstance)
                .ifPresent(notice -> counts = ((Control.Counted) notice).counts());
        return counts;
    }

    @Override
    public void close() {
        closed = true;
        ended.set(true);
        watchdog.stop();
        abandonQuestions();
        stop(process, channels);
    }

    /** There is no answer once the process has ended. */
    private synchronized CompletableFuture<Optional<Control.Notice>> ask(Control.Question question) {
        CompletableFuture<Optional<Control.Notice>> answer = new CompletableFuture<>();
        unanswered.add(answer);
        if (ended.get()) {
            abandonQuestions();
        } else {
            questions.send(question);
        }
        return answer;
    }

    private void abandonQuestions() {
        for (var answer = unanswered.poll(); answer != null; answer = unanswered.poll()) {
            answer.complete(Optional.empty());
        }
    }

    private void ordersWaitFor(CompletableFuture<?> answer) {
        workers.forEach(worker -> worker.pauseUntil(answer));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the watchdog hears of every answer
    private void ping() {
        ask(new Control.Ping());
    }

    private static Optional<Bound> bound(Optional<Control.Notice> answer) {
        return answer.filter(Control.Bound.class::isInstance).map(notice -> ((Control.Bound) notice).bound());
    }

    private void read(Consumer<Report> reports) {
        Line<Control.Notice> notices = new Line<>(channels.get(0), Control.Notice.class);
        try {
            while (true) {
                Control.Notice notice = notices.receive().orElseThrow();
                if (notice instanceof Control.Reported reported) {
                    reports.accept(reported.report());
                } else {
                    if (notice instanceof Control.Bound bound) {
                        socketFailure = bound.bound().failure().orElse(null);
                    }
                    watchdog.heard();
                    unanswered.remove().complete(Optional.of(notice));
                }
            }
        } catch (IOException | RuntimeException e) {
            lose(e.getMessage());
        }
    }

    private void lose(@Nullable String cause) {
        if (!ended.getAndSet(true)) {
            watchdog.stop();
            inBackground("callsign-media-loss", () -> {
                abandonQuestions();
                stop(process, channels);
                onLoss.accept(String.valueOf(cause));
            });
        }
    }

    /** The process has nothing to save. Its ports are free when this returns. */
    private static void stop(Process process, List<SocketChannel> channels) {
        process.destroyForcibly()
                .onExit()
                .completeOnTimeout(process, EXIT_MILLIS, TimeUnit.MILLISECONDS)
                .join();
        for (SocketChannel channel : channels) {
            try {
                channel.close();
            } catch (IOException e) {
                LOG.warn("A connection to the media process cannot be closed", e);
            }
        }
    }
}
