package org.callsign.media.internal.process;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.LocalMediaPlane;
import org.callsign.media.internal.plane.MediaCommand;

/** The media process. It keeps nothing that the server could not tell it again, and ends when the server does. */
public final class MediaProcessMain {
    private final IpcChannel<ProcessControlMessage.Output> outputs;
    private final LocalMediaPlane plane;
    private final UdpNetwork network;
    private final int workers;

    /** A worker must not wait for the server to read. */
    private final Executor writer = Executors.newSingleThreadExecutor();

    /** Nor for the server's log. In a flood of faults, some go unprinted. */
    private final Executor printer = new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(64), new ThreadPoolExecutor.DiscardPolicy());

    private MediaProcessMain(SocketChannel control, ProcessControlMessage.Start start) throws IOException {
        outputs = new IpcChannel<>(control, ProcessControlMessage.Output.class);
        workers = start.workers();
        network = new UdpNetwork(start.workers(), this::printLater);
        plane = new LocalMediaPlane(start.settings(), network);
        plane.reportTo(report -> sendToServer(new ProcessControlMessage.Reported(report)));
    }

    /** @param arguments the path of the socket at which the server listens */
    public static void main(String[] arguments) {
        Thread.setDefaultUncaughtExceptionHandler((thread, cause) -> {
            print(thread.getName() + " has failed", cause);
            Runtime.getRuntime().halt(1);
        });
        // Ctrl-C and service managers signal this process too, while the server still has its calls to store.
        Runtime.getRuntime().addShutdownHook(new Thread(new CompletableFuture<>()::join));
        try {
            run(UnixDomainSocketAddress.of(arguments[0]));
        } catch (IOException e) {
            end(e);
        }
    }

    private static void run(UnixDomainSocketAddress server) throws IOException {
        SocketChannel control = SocketChannel.open(server);
        // No request comes until the workers have connected, so this channel cannot buffer bytes meant for the one
        // below.
        ProcessControlMessage.Start start = new IpcChannel<>(control, ProcessControlMessage.Start.class)
                .receive()
                .orElseThrow();
        MediaProcessMain main = new MediaProcessMain(control, start);
        for (int worker = 0; worker < start.workers(); worker++) {
            main.readCommands(worker, SocketChannel.open(server));
        }
        IpcChannel<ProcessControlMessage.Request> requests =
                new IpcChannel<>(control, ProcessControlMessage.Request.class);
        while (true) {
            main.sendToServer(main.answer(requests.receive().orElseThrow()));
        }
    }

    /** The worker reads its own commands, so none can still be on its way when a later packet is handled. */
    private void readCommands(int worker, SocketChannel channel) throws IOException {
        IpcChannel<MediaCommand> commands = new IpcChannel<>(channel, MediaCommand.class);
        network.readCommands(worker, channel.configureBlocking(false), () -> {
            try {
                for (Optional<MediaCommand> command = commands.receive();
                        command.isPresent();
                        command = commands.receive()) {
                    execute(command.get());
                }
            } catch (IOException e) {
                end(e);
            }
        });
    }

    private void execute(MediaCommand command) {
        try {
            command.execute(plane);
        } catch (RuntimeException e) {
            printLater("A media task failed", e);
        }
    }

    private ProcessControlMessage.Output answer(ProcessControlMessage.Request request) {
        if (request instanceof ProcessControlMessage.Bind bind) {
            bind.slots().forEach(plane::awaitClosed);
            return new ProcessControlMessage.Bound(
                    plane.bind(bind.slots()).result().orElseThrow());
        }
        if (request instanceof ProcessControlMessage.Acquire acquire) {
            if (!acquire.bindPending()) {
                plane.awaitClosed(acquire.slot());
            }
            return new ProcessControlMessage.Bound(plane.hold(acquire.slot()));
        }
        if (request instanceof ProcessControlMessage.Count) {
            return new ProcessControlMessage.Counted(plane.counts());
        }
        if (request instanceof ProcessControlMessage.Discard discard) {
            plane.discard(discard.slots());
        } else {
            awaitWorkers();
        }
        return new ProcessControlMessage.Done();
    }

    /** If one of them hangs, no request is answered from then on, and the server replaces the process. */
    private void awaitWorkers() {
        for (int worker = 0; worker < workers; worker++) {
            CompletableFuture.runAsync(() -> {}, network.worker(worker)).join();
        }
    }

    private void sendToServer(ProcessControlMessage.Output output) {
        writer.execute(() -> {
            try {
                outputs.send(output);
            } catch (IOException e) {
                end(e);
            }
        });
    }

    private void printLater(String what, Exception cause) {
        printer.execute(() -> print(what, cause));
    }

    /** Nobody reads this if the cause is that the server has gone. */
    private static void end(IOException cause) {
        print("The connection to the server has failed", cause);
        Runtime.getRuntime().halt(1);
    }

    /** The server copies this process's output into its log. */
    private static void print(String what, Throwable cause) {
        synchronized (System.err) {
            System.err.print(what + ": ");
            cause.printStackTrace(System.err);
        }
    }
}
