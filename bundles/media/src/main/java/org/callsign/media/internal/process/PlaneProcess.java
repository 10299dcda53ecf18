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
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.Order;
import org.callsign.media.internal.plane.Plane;
import org.callsign.media.internal.plane.Report;
import org.callsign.media.internal.plane.Traffic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's end of the media process. Once that is lost, orders go nowhere, but ports are still given out: a call
 * that got none would be ended, whereas one that is kept is reopened on the next process.
 */
public final class PlaneProcess implements Plane {
    private static final Logger LOG = LoggerFactory.getLogger(PlaneProcess.class);

    /** Enough for 30 ms of calls at full speed. */
    private static final int BINDS_AHEAD = 64;

    private final Process process;
    private final List<SocketChannel> channels;
    private final Line<Control.Question> questions;
    private final List<Line<Order>> workers;
    private final Consumer<String> onLoss;
    private final Queue<CompletableFuture<Optional<Control.Notice>>> unanswered = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile boolean closed;
    private volatile Traffic.Counts counts = new Traffic.Counts(0, 0);

    /** Where the process finds its code. */
    @FunctionalInterface
    public interface Classes {
        /** A class path. Files may be made in the folder, and last until the process has opened them. */
        String pathIn(Path folder) throws IOException;
    }

    private PlaneProcess(Process process, List<SocketChannel> channels, Consumer<String> onLoss) {
        this.process = process;
        this.channels = channels;
        this.onLoss = onLoss;
        questions = new Line<>(channels.get(0), Control.Question.class);
        workers = channels.stream()
                .skip(1)
                .map(channel -> new Line<>(channel, Order.class))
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
            return new PlaneProcess(process, channels, onLoss);
        } catch (IOException e) {
            started.forEach(process -> stop(process, channels));
            throw e;
        }
    }

    static void inBackground(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void reportTo(Consumer<Report> reports) {
        inBackground("callsign-media-reports", () -> read(reports));
    }

    @Override
    public Binding bind(List<Integer> slots, boolean again) {
        CompletableFuture<Optional<Control.Notice>> answer = ask(new Control.Bind(slots, again));
        return () -> closed
                ? new Bound(List.of(), Optional.of("media has stopped"))
                : await(answer)
                        .map(notice -> ((Control.Bound) notice).bound())
                        .orElseGet(() -> new Bound(slots, Optional.empty()));
    }

    @Override
    public int bindsAhead() {
        return BINDS_AHEAD;
    }

    @Override
    public void send(Order order) {
        try {
            workers.get(UdpNetwork.workerOf(order.call(), workers.size())).send(order);
        } catch (IOException e) {
            lose(e.getMessage());
        }
    }

    @Override
    public Traffic.Counts counts() {
        await(ask(new Control.Count())).ifPresent(notice -> counts = ((Control.Counted) notice).counts());
        return counts;
    }

    @Override
    public void close() {
        closed = true;
        ended.set(true);
        stop(process, channels);
    }

    /** There is no answer once the process has ended. */
    private synchronized CompletableFuture<Optional<Control.Notice>> ask(Control.Question question) {
        CompletableFuture<Optional<Control.Notice>> answer = new CompletableFuture<>();
        unanswered.add(answer);
        try {
            questions.send(question);
        } catch (IOException e) {
            lose(e.getMessage());
        }
        return answer;
    }

    private Optional<Control.Notice> await(CompletableFuture<Optional<Control.Notice>> answer) {
        if (!Patience.until(millis -> ended.get() || isAnswered(answer, millis))) {
            lose("it has not answered for " + Patience.SECONDS + " s");
        }
        return answer.getNow(Optional.empty());
    }

    private static boolean isAnswered(CompletableFuture<?> answer, long millis) {
        return answer.isDone()
                || answer.thenApply(any -> true)
                        .completeOnTimeout(false, millis, TimeUnit.MILLISECONDS)
                        .join();
    }

    private void read(Consumer<Report> reports) {
        Line<Control.Notice> notices = new Line<>(channels.get(0), Control.Notice.class);
        try {
            while (true) {
                Control.Notice notice = notices.receive().orElseThrow();
                if (notice instanceof Control.Reported reported) {
                    reports.accept(reported.report());
                } else {
                    unanswered.remove().complete(Optional.of(notice));
                }
            }
        } catch (IOException | RuntimeException e) {
            lose(e.getMessage());
            unanswered.forEach(answer -> answer.complete(Optional.empty()));
        }
    }

    private void lose(@Nullable String cause) {
        if (!ended.getAndSet(true)) {
            // At once, so that nothing else waits for it.
            process.destroyForcibly();
            inBackground("callsign-media-loss", () -> {
                // Its ports are free from then on.
                process.onExit().join();
                onLoss.accept(String.valueOf(cause));
            });
        }
    }

    /** The process has nothing to save. Its ports are free when this returns. */
    private static void stop(Process process, List<SocketChannel> channels) {
        process.destroyForcibly().onExit().join();
        for (SocketChannel channel : channels) {
            try {
                channel.close();
            } catch (IOException e) {
                LOG.warn("A connection to the media process cannot be closed", e);
            }
        }
    }
}
