package org.callsign.policy.dispatch;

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
final class ReevaluationScheduler {
    private static final int SLICE = 64;
    private static final Duration BETWEEN_SLICES = Duration.ofMillis(2);

    private final Loop loop;
    private final ReevaluationQueue.Evaluator evaluator;
    private final Set<Reevaluation<?>> unsorted = new LinkedHashSet<>();
    private final Map<PolicyPoint, ReevaluationQueue> queues = new EnumMap<>(PolicyPoint.class);
    private boolean sorting;

    ReevaluationScheduler(Loop loop, ReevaluationQueue.Evaluator evaluator) {
        this.loop = loop;
        this.evaluator = evaluator;
    }

    <A> PendingQuestion add(Supplier<? extends Question<A>> question, Reply<A> reply) {
        Reevaluation<A> reevaluation = new Reevaluation<>(question, reply);
        enqueue(reevaluation);
        return () -> {
            if (!reevaluation.ended()) {
                reevaluation.end();
                unsorted.remove(reevaluation);
                queues.values().forEach(queue -> queue.remove(reevaluation));
            }
        };
    }

    /** Ends every back-off: the new policies may answer what the old ones could not. */
    void policiesChanged() {
        queues.values().forEach(ReevaluationQueue::policiesChanged);
    }

    void close() {
        unsorted.clear();
        queues.values().forEach(ReevaluationQueue::close);
    }

    private void enqueue(Reevaluation<?> reevaluation) {
        unsorted.add(reevaluation);
        if (!sorting) {
            sorting = true;
            loop.execute(this::sortSlice);
        }
    }

    private void sortSlice() {
        sorting = !unsorted.isEmpty();
        for (int taken = 0; taken < SLICE && !unsorted.isEmpty(); taken++) {
            Iterator<Reevaluation<?>> first = unsorted.iterator();
            Reevaluation<?> reevaluation = first.next();
            first.remove();
            sort(reevaluation);
        }
        if (sorting) {
            // The pause starts after the steps of the replies, so that other work has all of it.
            loop.execute(() -> loop.after(BETWEEN_SLICES, this::sortSlice));
        }
    }

    private <A> void sort(Reevaluation<A> reevaluation) {
        reevaluation.question().ifPresentOrElse(question -> sort(reevaluation, question), reevaluation::end);
    }

    private <A> void sort(Reevaluation<A> reevaluation, Question<A> question) {
        PolicyPoint point = PolicyPoint.of(question);
        if (reevaluation.ended()) {
            return;
        }
        if (evaluator.obeyed(point).isEmpty()) {
            reevaluation.end();
            reevaluation.reply.send(
                    CombiningAlgorithm.answer(question, List.of()).orElseThrow());
        } else {
            queues.computeIfAbsent(point, key -> new ReevaluationQueue(loop, point, evaluator, this::enqueue))
                    .add(reevaluation);
        }
    }
}
