package org.callsign.policy.door;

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

/** Puts one point's questions about standing state to its policies, as fast as they answer. Lives on the loop. */
final class RecheckQueue {
    private static final int MOST_IN_FLIGHT = 4;
    /** After a failure, and while a policy has no room. */
    private static final Duration PAUSE = Duration.ofMillis(10);

    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    /** The longest back-off is 64 s. */
    private static final int MOST_DOUBLINGS = 6;

    private final Loop loop;
    private final Point point;
    private final Evaluator evaluator;
    private final Consumer<Recheck<?>> sortAgain;
    private final Set<Recheck<?>> ready = new LinkedHashSet<>();
    /** Those that have failed and have no answer yet, whether they are backing off, ready or in flight. */
    private final Set<Recheck<?>> failed = new LinkedHashSet<>();

    private final Set<Recheck<?>> backingOff = new LinkedHashSet<>();
    private int inFlight;
    /** How many questions, live ones included, a policy may have before this queue adds no more. */
    private int window = 1;

    private boolean paused;

    /** The policies in force. */
    interface Evaluator {
        List<Seat> obeyed(Point point);

        Duration deadline();

        /**
         * Asks once, and gives the result in a later step. The point must have a policy that is obeyed.
         *
         * @return whether a policy is still at work on the question
         */
        <A> BooleanSupplier evaluate(Question<A> question, Consumer<Result<A>> asker);
    }

    /** What came of asking once. */
    sealed interface Result<A> {
        record Answered<A>(A answer) implements Result<A> {}

        record Failed<A>() implements Result<A> {}

        /** The policies or the site changed meanwhile. */
        record Outdated<A>() implements Result<A> {}
    }

    /** @param sortAgain takes the questions back once the point has no policy */
    RecheckQueue(Loop loop, Point point, Evaluator evaluator, Consumer<Recheck<?>> sortAgain) {
        this.loop = loop;
        this.point = point;
        this.evaluator = evaluator;
        this.sortAgain = sortAgain;
    }

    void add(Recheck<?> recheck) {
        ready.add(recheck);
        advance();
    }

    void remove(Recheck<?> recheck) {
        ready.remove(recheck);
        backingOff.remove(recheck);
        if (failed.remove(recheck) && failed.isEmpty()) {
            loop.faults().clear(faultKey());
        }
    }

    void policiesChanged() {
        for (Recheck<?> recheck : backingOff) {
            recheck.retry.cancel();
            recheck.failures = 0;
            ready.add(recheck);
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
        List<Seat> seats = evaluator.obeyed(point);
        if (seats.isEmpty()) {
            for (Recheck<?> recheck : List.copyOf(ready)) {
                remove(recheck);
                sortAgain.accept(recheck);
            }
            return;
        }
        for (int tries = 0; tries < MOST_IN_FLIGHT && !ready.isEmpty() && mayAsk(seats); tries++) {
            Iterator<Recheck<?>> first = ready.iterator();
            Recheck<?> recheck = first.next();
            first.remove();
            ask(recheck);
        }
        if (inFlight == 0 && !ready.isEmpty()) {
            pause();
        }
    }

    /** One question at a time goes even while live ones fill the window, so that a busy policy's denials take effect. */
    private boolean mayAsk(List<Seat> seats) {
        return inFlight < window
                && seats.stream()
                        .allMatch(seat ->
                                seat.hasRoom() && (inFlight == 0 || seat.lane().load() < window));
    }

    private <A> void ask(Recheck<A> recheck) {
        Optional<Question<A>> question = recheck.question();
        if (question.isEmpty() || recheck.ended()) {
            end(recheck);
            return;
        }
        long start = loop.elapsedNanos();
        inFlight++;
        recheck.holdsThread = evaluator.evaluate(question.get(), result -> {
            inFlight--;
            // A policy that answers one question at a time gets slower with each that is in flight.
            boolean quick = loop.elapsedNanos() - start < evaluator.deadline().toNanos() / 2;
            window = quick ? Math.min(window + 1, MOST_IN_FLIGHT) : Math.max(window / 2, 1);
            if (!recheck.ended()) {
                settle(recheck, result);
            }
            // After the reply's step, which may withdraw other questions.
            loop.execute(this::advance);
        });
    }

    private <A> void settle(Recheck<A> recheck, Result<A> result) {
        if (result instanceof Result.Answered<A> answered) {
            end(recheck);
            recheck.reply.send(answered.answer());
        } else if (result instanceof Result.Outdated<A>) {
            ready.add(recheck);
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
            failed.add(recheck);
            backOff(recheck);
            pause();
        }
    }

    private void backOff(Recheck<?> recheck) {
        backingOff.add(recheck);
        Duration delay = FIRST_RETRY.multipliedBy(1L << Math.min(recheck.failures++, MOST_DOUBLINGS));
        recheck.retry = loop.after(delay, () -> {
            // A question that hangs must not take another thread with each attempt.
            if (recheck.holdsThread.getAsBoolean()) {
                backOff(recheck);
            } else {
                backingOff.remove(recheck);
                add(recheck);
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

    private void end(Recheck<?> recheck) {
        recheck.end();
        remove(recheck);
    }

    private String faultKey() {
        return "policy/recheck/" + point;
    }
}
