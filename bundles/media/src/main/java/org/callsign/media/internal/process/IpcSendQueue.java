package org.callsign.media.internal.process;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Sends values in order, and never makes the sender wait. What cannot go at once is written by a thread of its own. */
final class IpcSendQueue<T> {
    /** A process that is this far behind counts as lost. */
    private static final int MOST_BYTES = 8 << 20;

    private final IpcChannel<T> channel;
    private final Consumer<String> onFailure;
    private final Executor writer = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> MediaProcessProxy.daemon("callsign-media-sender", task));

    /** The bytes that wait to be written. A pause counts as one byte. */
    private long bytes;

    IpcSendQueue(IpcChannel<T> channel, Consumer<String> onFailure) {
        this.channel = channel;
        this.onFailure = onFailure;
    }

    synchronized void send(T value) {
        try {
            ByteBuffer frame = channel.frame(value);
            if (bytes == 0) {
                channel.writeAtOnce(frame);
            }
            if (bytes > MOST_BYTES) {
                onFailure.accept("more than " + (MOST_BYTES >> 20) + " MB wait for it to read them");
            } else if (frame.hasRemaining()) {
                later(frame.remaining(), () -> write(frame));
            }
        } catch (IOException e) {
            onFailure.accept(String.valueOf(e.getMessage()));
        }
    }

    /** Holds back what is sent from now on, until this has completed. */
    synchronized void pauseUntil(CompletableFuture<?> event) {
        if (!event.isDone()) {
            later(1, event::join);
        }
    }

    private void later(int size, Runnable task) {
        bytes += size;
        writer.execute(() -> {
            task.run();
            done(size);
        });
    }

    private synchronized void done(int size) {
        bytes -= size;
    }

    private void write(ByteBuffer frame) {
        try {
            channel.write(frame);
        } catch (IOException e) {
            onFailure.accept(String.valueOf(e.getMessage()));
        }
    }
}
