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
import org.callsign.media.internal.net.LegSockets;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.DatagramCounters;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.plane.MediaReport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's end of the media process. A watchdog ends the process if it stops answering. Once the process is lost,
 * commands are dropped, but ports are still given out: a call that got none would be ended, whereas one that is kept is
 * reopened on the next process.
 */
public final class MediaProcessProxy implements MediaPlane {
    private static final Logger LOG = LoggerFactory.getLogger(MediaProcessProxy.class);

    /** Enough for 30 ms of calls at full speed. */
    private static final int BINDS_AHEAD = 64;

    /** A process that is stuck in the kernel cannot be ended. Its calls then move to other ports. */
    private static final int EXIT_MILLIS = 1000;

    private final MediaSettings settings;
    private final Process process;
    private final List<SocketChannel> channels;
    private final IpcSendQueue<ProcessControlMessage.Request> requests;
    private final List<IpcSendQueue<MediaCommand>> workers;
    private final Consumer<String> onLoss;
    private final Queue<CompletableFuture<Optional<ProcessControlMessage.Output>>> unanswered =
            new ConcurrentLinkedQueue<>();
    private final AtomicBoolean ended = new AtomicBoolean();
    private final MediaProcessWatchdog watchdog = new MediaProcessWatchdog();
    private final UdpNetwork probe;
    private volatile boolean closed;

    /** Why the process could open no socket, until it has opened or closed one again. */
    private volatile @Nullable String socketFailure;

    private volatile DatagramCounters.Counts counts = new DatagramCounters.Counts(0, 0);

    /** Where the process finds its code. */
    @FunctionalInterface
    public interface Classes {
        /** A class path. Files may be made in the folder, and last until the process has opened them. */
        String pathIn(Path folder) throws IOException;
    }

    private MediaProcessProxy(
            MediaSettings settings, Process process, List<SocketChannel> channels, Consumer<String> onLoss)
            throws IOException {
        this.settings = settings;
        probe = new UdpNetwork(0, LOG::warn);
        this.process = process;
        this.channels = channels;
        this.onLoss = onLoss;
        requests =
                new IpcSendQueue<>(new IpcChannel<>(channels.get(0), ProcessControlMessage.Request.class), this::lose);
        workers = channels.stream()
                .skip(1)
                .map(channel -> new IpcSendQueue<>(new IpcChannel<>(channel, MediaCommand.class), this::lose))
                .toList();
    }

    /** @param onLoss is told, on a thread of its own, why the process has ended without being closed */
    public static MediaProcessProxy start(MediaSettings settings, Classes classes, Consumer<String> onLoss)
            throws IOException {
        List<SocketChannel> channels = new ArrayList<>();
        List<Process> started = new ArrayList<>();
        try (MediaProcessLauncher launch = new MediaProcessLauncher()) {
            Process process = launch.start(classes);
            started.add(process);
            ProcessControlMessage.Start start = new ProcessControlMessage.Start(settings, UdpNetwork.threads());
            channels.add(launch.accept(process));
            new IpcChannel<>(channels.get(0), ProcessControlMessage.Start.class).send(start);
            for (int worker = 1; worker <= start.workers(); worker++) {
                channels.add(launch.accept(process));
                channels.get(worker).configureBlocking(false);
            }
            return new MediaProcessProxy(settings, process, channels, onLoss);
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
    public void reportTo(Consumer<MediaReport> reports) {
        watchdog.start(this::ping, this::lose);
        inBackground("callsign-media-reports", () -> read(reports));
    }

    @Override
    public Binding bind(List<Integer> slots) {
        CompletableFuture<Optional<ProcessControlMessage.Output>> answer = ask(new ProcessControlMessage.Bind(slots));
        return () -> closed ? Optional.empty() : bound(answer.getNow(Optional.empty()));
    }

    @Override
    public void discard(List<Integer> slots) {
        holdCommandsUntil(ask(new ProcessControlMessage.Discard(slots)));
    }

    /** Binds the ports here for a moment. */
    @Override
    public boolean probeFree(int slot) {
        try {
            Optional<LegSockets> sockets =
                    LegSockets.bind(probe, settings.address(), settings.ports().of(slot));
            sockets.ifPresent(bound -> bound.all().forEach(MediaSocket::close));
            return sockets.isPresent();
        } catch (IOException e) {
            // The server's own lack of sockets says nothing about the process's.
            return true;
        }
    }

    @Override
    public boolean acquire(int slot, boolean bindPending, Runnable onFailure) throws IOException {
        String failure = closed ? "media has stopped" : socketFailure;
        if (failure != null && (closed || !bindPending)) {
            throw new IOException(failure);
        }
        holdCommandsUntil(ask(new ProcessControlMessage.Acquire(slot, bindPending))
                .thenAccept(answer -> {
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
    public void send(MediaCommand command) {
        if (command instanceof MediaCommand.Release) {
            socketFailure = null;
        }
        if (!ended.get()) {
            workers.get(UdpNetwork.workerOf(command.call(), workers.size())).send(command);
        }
    }

    @Override
    public DatagramCounters.Counts counts() {
        ask(new ProcessControlMessage.Count())
                .join()
                .filter(ProcessControlMessage.Counted.class::isInstance)
                .ifPresent(output -> counts = ((ProcessControlMessage.Counted) output).counts());
        return counts;
    }

    @Override
    public void close() {
        closed = true;
        ended.set(true);
        watchdog.stop();
        abandonRequests();
        stop(process, channels);
    }

    /** There is no answer once the process has ended. */
    private synchronized CompletableFuture<Optional<ProcessControlMessage.Output>> ask(
            ProcessControlMessage.Request request) {
        CompletableFuture<Optional<ProcessControlMessage.Output>> answer = new CompletableFuture<>();
        unanswered.add(answer);
        if (ended.get()) {
            abandonRequests();
        } else {
            requests.send(request);
        }
        return answer;
    }

    private void abandonRequests() {
        for (var answer = unanswered.poll(); answer != null; answer = unanswered.poll()) {
            answer.complete(Optional.empty());
        }
    }

    private void holdCommandsUntil(CompletableFuture<?> answer) {
        workers.forEach(worker -> worker.pauseUntil(answer));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the watchdog hears of every answer
    private void ping() {
        ask(new ProcessControlMessage.Ping());
    }

    private static Optional<Bound> bound(Optional<ProcessControlMessage.Output> answer) {
        return answer.filter(ProcessControlMessage.Bound.class::isInstance)
                .map(output -> ((ProcessControlMessage.Bound) output).bound());
    }

    private void read(Consumer<MediaReport> reports) {
        IpcChannel<ProcessControlMessage.Output> outputs =
                new IpcChannel<>(channels.get(0), ProcessControlMessage.Output.class);
        try {
            while (true) {
                ProcessControlMessage.Output output = outputs.receive().orElseThrow();
                if (output instanceof ProcessControlMessage.Reported reported) {
                    reports.accept(reported.report());
                } else {
                    if (output instanceof ProcessControlMessage.Bound bound) {
                        socketFailure = bound.bound().failure().orElse(null);
                    }
                    watchdog.heard();
                    unanswered.remove().complete(Optional.of(output));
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
                abandonRequests();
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
