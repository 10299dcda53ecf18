package org.callsign.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Runs the tasks for one key, such as a user, one at a time and in order, even though a task may wait for replies. A
 * task's turn ends when one of its steps returns or throws with no reply outstanding.
 */
public final class PerKeySerialiser<K> {
    private final Loop loop;
    private final Map<K, Deque<Consumer<Turn>>> waiting = new HashMap<>();

    public PerKeySerialiser(Loop loop) {
        this.loop = loop;
    }

    /** Runs the work now or, if the key is busy, after the work before it. */
    public void take(K key, Consumer<Turn> work) {
        Deque<Consumer<Turn>> queue = waiting.get(key);
        if (queue == null) {
            waiting.put(key, new ArrayDeque<>(0));
            begin(key, work);
        } else {
            queue.add(work);
        }
    }

    private void begin(K key, Consumer<Turn> work) {
        Turn turn = new Turn(loop, () -> end(key));
        turn.outstanding++;
        turn.step(work, turn);
    }

    private void end(K key) {
        Consumer<Turn> next = requireNonNull(waiting.get(key)).poll();
        if (next == null) {
            waiting.remove(key);
        } else {
            loop.execute(() -> begin(key, next));
        }
    }

    /** One task's exclusive use of its key. */
    public static final class Turn {
        private final Loop loop;
        private final Runnable end;
        private int outstanding;

        private Turn(Loop loop, Runnable end) {
            this.loop = loop;
            this.end = end;
        }

        /** A reply that keeps the turn until it has been sent, once, and its step has run. */
        public <T> Reply<T> await(Consumer<T> step) {
            outstanding++;
            return loop.reply(answer -> step(step, answer));
        }

        private <T> void step(Consumer<T> step, T argument) {
            try {
                step.accept(argument);
            } finally {
                if (--outstanding == 0) {
                    end.run();
                }
            }
        }
    }
}
