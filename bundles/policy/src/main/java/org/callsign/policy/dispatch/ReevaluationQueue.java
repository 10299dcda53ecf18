package org.callsign.policy.dispatch;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.ports.policy.Question;

/** Asks one point's policies again about what was already granted, as fast as they answer. Used only on the loop. */
final class ReevaluationQueue {
    private static final int MOST_IN_FLIGHT = 4;
    /** After a failure, and while a policy has no spare threads. */
    private static final Duration PAUSE = Duration.ofMillis(10);

    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    /** The longest back-off is 64 s. */
    private static final int MOST_DOUBLINGS = 6;

    private final Loop loop;
    private final PolicyPoint point;
    private final Evaluator evaluator;
    private final Consumer<Reevaluation<?>> reschedule;
    private final Set<Reevaluation<?>> ready = new LinkedHashSet<>();
    /** Those that have failed and have no answer yet, whether they are backing off, ready or in flight. */
    private final Set<Reevaluation<?>> failed = new LinkedHashSet<>();

    private final Set<Reevaluation<?>> backingOff = new LinkedHashSet<>();
    private int inFlight;
    /** How many questions, live ones included, a policy may have before this queue adds no more. */
    private int window = 1;

    private boolean paused;

    /** The policies in force. */
    interface Evaluator {
        List<BoundPolicy> enforced(PolicyPoint point);

        Duration deadline();

        /**
         * Asks once, and gives the result in a later step. The point must have an enforced policy.
         *
         * @return whether a policy is still at work on the question
         */
        <A> BooleanSupplier evaluate(Question<A> question, Consumer<Result<A>> onResult);
    }

    /** What came of asking once. */
    sealed interface Result<A> {
        record Answered<A>(A answer) implements Result<A> {}

        record Failed<A>() implements Result<A> {}

        /** The policies or the site changed meanwhile. */
        record Outdated<A>() implements Result<A> {}
    }

    /** @param reschedule takes the questions back once the point has no policy */
    ReevaluationQueue(Loop loop, PolicyPoint point, Evaluator evaluator, Consumer<Reevaluation<?>> reschedule) {
        this.loop = loop;
        this.point = point;
        this.evaluator = evaluator;
        this.reschedule = reschedule;
    }

    void add(Reevaluation<?> reevaluation) {
        ready.add(reevaluation);
        advance();
    }

    void remove(Reevaluation<?> reevaluation) {
        ready.remove(reevaluation);
        backingOff.remove(reevaluation);
        if (failed.remove(reevaluation) && failed.isEmpty()) {
            loop.faults().clear(faultKey());
        }
    }

    void policiesChanged() {
        for (Reevaluation<?> reevaluation : backingOff) {
            reevaluation.retry.cancel();
            reevaluation.failures = 0;
            ready.add(reevaluation);
        }
        backingOff.clear();
        loop.execute(this::advance);
    }

    void close() {
        List.copyOf(failed).forEach(this::end);
        ready.clear();
    }

    private void advance() {
        if (paused || ready.isEmpty()) {
            return;
        }
        List<BoundPolicy> boundPolicies = evaluator.enforced(point);
        if (boundPolicies.isEmpty()) {
            for (Reevaluation<?> reevaluation : List.copyOf(ready)) {
                remove(reevaluation);
                reschedule.accept(reevaluation);
            }
            return;
        }
        for (int tries = 0; tries < MOST_IN_FLIGHT && !ready.isEmpty() && mayAsk(boundPolicies); tries++) {
            Iterator<Reevaluation<?>> first = ready.iterator();
            Reevaluation<?> reevaluation = first.next();
            first.remove();
            ask(reevaluation);
        }
        if (inFlight == 0 && !ready.isEmpty()) {
            pause();
        }
    }

    /** One question may be in flight even if live ones fill the window, so a busy policy's denials take effect. */
    private boolean mayAsk(List<BoundPolicy> boundPolicies) {
        return inFlight < window
                && boundPolicies.stream()
                        .allMatch(bound -> bound.hasRoom()
                                && (inFlight == 0 || bound.bulkhead().load() < window));
    }

    private <A> void ask(Reevaluation<A> reevaluation) {
        Optional<Question<A>> question = reevaluation.question();
        if (question.isEmpty() || reevaluation.ended()) {
            end(reevaluation);
            return;
        }
        long start = loop.elapsedNanos();
        inFlight++;
        reevaluation.holdsThread = evaluator.evaluate(question.get(), result -> {
            inFlight--;
            // A policy that answers one question at a time gets slower with each that is in flight.
            boolean quick = loop.elapsedNanos() - start < evaluator.deadline().toNanos() / 2;
            window = quick ? Math.min(window + 1, MOST_IN_FLIGHT) : Math.max(window / 2, 1);
            if (!reevaluation.ended()) {
                settle(reevaluation, result);
            }
            // After the reply's step, which may withdraw other questions.
            loop.execute(this::advance);
        });
    }

    private <A> void settle(Reevaluation<A> reevaluation, Result<A> result) {
        if (result instanceof Result.Answered<A> answered) {
            end(reevaluation);
            reevaluation.reply.send(answered.answer());
        } else if (result instanceof Result.Outdated<A>) {
            ready.add(reevaluation);
        } else {
            if (failed.isEmpty()) {
                loop.faults()
                        .raise(
                                faultKey(),
                                new Fault(
                                        "policy",
                                        "recheck_failed",
                                        "A policy at " + point + " fails when it is asked again about what was already"
                                                + " granted. That stays as it is until the policy answers."));
            }
            failed.add(reevaluation);
            backOff(reevaluation);
            pause();
        }
    }

    private void backOff(Reevaluation<?> reevaluation) {
        backingOff.add(reevaluation);
        Duration delay = FIRST_RETRY.multipliedBy(1L << Math.min(reevaluation.failures++, MOST_DOUBLINGS));
        reevaluation.retry = loop.after(delay, () -> {
            // A question that hangs must not take another thread with each attempt.
            if (reevaluation.holdsThread.getAsBoolean()) {
                backOff(reevaluation);
            } else {
                backingOff.remove(reevaluation);
                add(reevaluation);
            }
        });
    }

    private void pause() {
        if (!paused) {
            paused = true;
            loop.after(PAUSE, () -> {
                paused = false;
                advance();
            });
        }
    }

    private void end(Reevaluation<?> reevaluation) {
        reevaluation.end();
        remove(reevaluation);
    }

    private String faultKey() {
        return "policy/recheck/" + point;
    }
}
