package org.callsign.policy.door;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.ports.policy.PendingQuestion;
import org.callsign.ports.policy.Question;

/**
 * Takes in the questions about standing state, a slice at a time. Each goes to the queue of its point, so a policy that
 * hangs delays no other point. A question that no policy hears is answered here. Lives on the loop.
 */
final class Rechecks {
    private static final int SLICE = 64;
    private static final Duration BETWEEN_SLICES = Duration.ofMillis(2);

    private final Loop loop;
    private final RecheckQueue.Evaluator evaluator;
    private final Set<Recheck<?>> unsorted = new LinkedHashSet<>();
    private final Map<Point, RecheckQueue> queues = new EnumMap<>(Point.class);
    private boolean sorting;

    Rechecks(Loop loop, RecheckQueue.Evaluator evaluator) {
        this.loop = loop;
        this.evaluator = evaluator;
    }

    <A> PendingQuestion add(Supplier<? extends Question<A>> question, Reply<A> reply) {
        Recheck<A> recheck = new Recheck<>(question, reply);
        enqueue(recheck);
        return () -> {
            if (!recheck.ended()) {
                recheck.end();
                unsorted.remove(recheck);
                queues.values().forEach(queue -> queue.remove(recheck));
            }
        };
    }

    /** Ends every back-off: the new policies may answer what the old ones could not. */
    void policiesChanged() {
        queues.values().forEach(RecheckQueue::policiesChanged);
    }

    void close() {
        unsorted.clear();
        queues.values().forEach(RecheckQueue::close);
    }

    private void enqueue(Recheck<?> recheck) {
        unsorted.add(recheck);
        if (!sorting) {
            sorting = true;
            loop.execute(this::sortSlice);
        }
    }

    private void sortSlice() {
        sorting = !unsorted.isEmpty();
        for (int taken = 0; taken < SLICE && !unsorted.isEmpty(); taken++) {
            Iterator<Recheck<?>> first = unsorted.iterator();
            Recheck<?> recheck = first.next();
            first.remove();
            sort(recheck);
        }
        if (sorting) {
            // The pause starts after the steps of the replies, so that other work has all of it.
            loop.execute(() -> loop.after(BETWEEN_SLICES, this::sortSlice));
        }
    }

    private <A> void sort(Recheck<A> recheck) {
        recheck.question().ifPresentOrElse(question -> sort(recheck, question), recheck::end);
    }

    private <A> void sort(Recheck<A> recheck, Question<A> question) {
        Point point = Point.of(question);
        if (recheck.ended()) {
            return;
        }
        if (evaluator.obeyed(point).isEmpty()) {
            recheck.end();
            recheck.reply.send(Combining.answer(question, List.of()).orElseThrow());
        } else {
            queues.computeIfAbsent(point, key -> new RecheckQueue(loop, point, evaluator, this::enqueue))
                    .add(recheck);
        }
    }
}
