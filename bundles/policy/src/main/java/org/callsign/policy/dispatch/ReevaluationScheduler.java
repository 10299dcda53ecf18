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
 * Routes re-evaluations, a batch at a time, to the queue of their point, so a policy that hangs delays no other point.
 * A question whose point has no policy is answered here. Used only on the loop.
 */
final class ReevaluationScheduler {
    private static final int BATCH_SIZE = 64;
    private static final Duration BETWEEN_BATCHES = Duration.ofMillis(2);

    private final Loop loop;
    private final ReevaluationQueue.Evaluator evaluator;
    private final Set<Reevaluation<?>> incoming = new LinkedHashSet<>();
    private final Map<PolicyPoint, ReevaluationQueue> queues = new EnumMap<>(PolicyPoint.class);
    private boolean routing;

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
                incoming.remove(reevaluation);
                queues.values().forEach(queue -> queue.remove(reevaluation));
            }
        };
    }

    /** Ends every back-off: the new policies may answer what the old ones could not. */
    void policiesChanged() {
        queues.values().forEach(ReevaluationQueue::policiesChanged);
    }

    void close() {
        incoming.clear();
        queues.values().forEach(ReevaluationQueue::close);
    }

    private void enqueue(Reevaluation<?> reevaluation) {
        incoming.add(reevaluation);
        if (!routing) {
            routing = true;
            loop.execute(this::routeBatch);
        }
    }

    private void routeBatch() {
        routing = !incoming.isEmpty();
        for (int taken = 0; taken < BATCH_SIZE && !incoming.isEmpty(); taken++) {
            Iterator<Reevaluation<?>> first = incoming.iterator();
            Reevaluation<?> reevaluation = first.next();
            first.remove();
            route(reevaluation);
        }
        if (routing) {
            // The pause starts after the replies have run, so that all of it is free for other work.
            loop.execute(() -> loop.after(BETWEEN_BATCHES, this::routeBatch));
        }
    }

    private <A> void route(Reevaluation<A> reevaluation) {
        reevaluation.question().ifPresentOrElse(question -> route(reevaluation, question), reevaluation::end);
    }

    private <A> void route(Reevaluation<A> reevaluation, Question<A> question) {
        PolicyPoint point = PolicyPoint.of(question);
        if (reevaluation.ended()) {
            return;
        }
        if (evaluator.enforced(point).isEmpty()) {
            reevaluation.end();
            reevaluation.reply.send(
                    CombiningAlgorithm.answer(question, List.of()).orElseThrow());
        } else {
            queues.computeIfAbsent(point, key -> new ReevaluationQueue(loop, point, evaluator, this::enqueue))
                    .add(reevaluation);
        }
    }
}
