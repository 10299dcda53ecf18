package org.callsign.client;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An {@link Inbox} that the endpoint's thread fills. */
final class QueueInbox<T> implements Inbox<T> {
    private static final int CAPACITY = 4096;

    private final ClientEventLoop loop;
    private final String item;
    private final BlockingQueue<T> waiting = new LinkedBlockingQueue<>(CAPACITY);
    private final Queue<CompletableFuture<T>> takers = new ConcurrentLinkedQueue<>();
    private @Nullable Consumer<? super T> consumer;

    QueueInbox(ClientEventLoop loop, String item) {
        this.loop = loop;
        this.item = item;
    }

    void add(T arrived) {
        if (waiting.remainingCapacity() == 0) {
            waiting.poll();
        }
        waiting.add(arrived);
        deliver();
    }

    @Override
    public CompletableFuture<T> next() {
        CompletableFuture<T> taker = loop.expect(() -> "no " + item + " has come");
        takers.add(taker);
        loop.execute(this::deliver);
        return taker;
    }

    @Override
    public List<T> drain() {
        List<T> items = new ArrayList<>();
        waiting.drainTo(items);
        return items;
    }

    @Override
    public void forEach(Consumer<? super T> taker) {
        loop.execute(() -> {
            consumer = taker;
            deliver();
        });
    }

    private void deliver() {
        Consumer<? super T> all = consumer;
        if (all != null) {
            drain().forEach(next -> ClientEventLoop.guarded(() -> all.accept(next)));
            return;
        }
        takers.removeIf(CompletableFuture::isDone);
        while (!takers.isEmpty()) {
            T next = waiting.poll();
            if (next == null) {
                return;
            }
            takers.remove().complete(next);
        }
    }
}
