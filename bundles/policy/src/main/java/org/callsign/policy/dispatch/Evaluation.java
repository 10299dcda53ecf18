package org.callsign.policy.dispatch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.ports.policy.Question;
import org.jspecify.annotations.Nullable;

/** One putting of a question to the policies of its point, all at once. Lives on the loop. */
final class Evaluation<A> {
    private final Loop loop;
    private final DeadlineWatchdog watchdog;
    private final Question<?> question;
    private final Function<List<Optional<PolicyResult>>, Optional<A>> combining;
    private final List<BoundPolicy> seats;
    private final List<Call> calls = new ArrayList<>();
    private final CompletableFuture<EvaluationResult> minutes = new CompletableFuture<>();
    private @Nullable Consumer<A> asker;
    private Timer timer = Timer.NONE;

    /** @param combining gives the answer once the opinions so far settle it, as {@link CombiningAlgorithm#answer} does */
    Evaluation(
            Loop loop,
            DeadlineWatchdog watchdog,
            Question<?> question,
            List<BoundPolicy> seats,
            Function<List<Optional<PolicyResult>>, Optional<A>> combining) {
        this.combining = combining;
        this.loop = loop;
        this.watchdog = watchdog;
        this.question = question;
        this.seats = seats;
    }

    /** Gives the asker its answer as soon as that is certain: neither a shadow nor an outranked policy delays it. */
    void open(Duration deadline, Consumer<A> asker) {
        this.asker = asker;
        timer = loop.after(deadline, () -> close(deadline));
        long due = loop.elapsedNanos() + deadline.toNanos();
        seats.forEach(boundPolicy -> calls.add(new Call(boundPolicy, deadline, due)));
        calls.forEach(Call::start);
        review();
    }

    /** Completes on the loop, once every policy has answered or is late. */
    CompletionStage<EvaluationResult> minutes() {
        return minutes;
    }

    /** Stops waiting for a policy that was away, once this panel has nobody to wait for. */
    void reconsider(PolicySet policySet) {
        if (asker != null && awaits(seats) && !awaits(policySet.at(question))) {
            close(Duration.ZERO);
        }
    }

    /** Whether a policy is still at work on the question, as one that ignores its interrupt is after the deadline. */
    boolean holdsThread() {
        return calls.stream().anyMatch(watchdog::isRunning);
    }

    static boolean awaits(List<BoundPolicy> seats) {
        return seats.stream().anyMatch(boundPolicy -> boundPolicy.policy().awaited());
    }

    private void close(Duration waited) {
        calls.forEach(call -> call.abandon(waited));
        review();
    }

    private void review() {
        if (minutes.isDone()) {
            return;
        }
        List<Optional<PolicyResult>> obeyed = new ArrayList<>(calls.size());
        List<PolicyResult> given = new ArrayList<>(calls.size());
        for (Call call : calls) {
            call.heard.ifPresent(given::add);
            if (call.boundPolicy.policy().obeyed()) {
                obeyed.add(call.heard);
            }
        }
        Consumer<A> waiting = asker;
        Optional<A> answer = combining.apply(obeyed);
        if (given.size() == calls.size()) {
            timer.cancel();
            minutes.complete(new EvaluationResult(question, given));
        }
        if (waiting != null && answer.isPresent()) {
            asker = null;
            waiting.accept(answer.get());
        }
    }

    /** The question on its way to one policy. An opinion counts if it was given in time, even if the loop is late. */
    private final class Call implements DeadlineWatchdog.Call {
        private final BoundPolicy boundPolicy;
        private final Duration deadline;
        private final long dueNanos;
        private final AtomicReference<@Nullable PolicyResult> opinion = new AtomicReference<>();
        private final FutureTask<?> task = new FutureTask<>(this::consult, true);

        /** Set in a step of its own, which comes after that of any change to the policies that preceded the answer. */
        private Optional<PolicyResult> heard = Optional.empty();

        Call(BoundPolicy boundPolicy, Duration deadline, long dueNanos) {
            this.deadline = deadline;
            this.dueNanos = dueNanos;
            this.boundPolicy = boundPolicy;
        }

        void start() {
            if (boundPolicy.policy().service().isPresent()) {
                boundPolicy.lane().offer(task);
            }
        }

        void abandon(Duration waited) {
            interrupt(waited);
            heard = Optional.ofNullable(opinion.get());
        }

        @Override
        public void timeOut() {
            interrupt(deadline);
        }

        private void interrupt(Duration waited) {
            String how = boundPolicy.policy().service().isPresent() ? "did not answer within " : "was away for ";
            PolicyResult late = PolicyResult.failed(
                    boundPolicy.policy().origin(), how + waited.toMillis() + " ms", waited.toNanos());
            if (opinion.compareAndSet(null, late)) {
                boundPolicy.lane().withdraw(task);
                task.cancel(true);
            }
        }

        private void consult() {
            PolicyInstance policy = boundPolicy.policy();
            PolicyResult given;
            watchdog.started(this, dueNanos);
            try {
                given = PolicyResult.of(policy.origin(), policy.service().orElseThrow(), question);
            } finally {
                watchdog.ended(this);
            }
            if (opinion.compareAndSet(null, given)) {
                loop.execute(() -> {
                    heard = Optional.ofNullable(opinion.get());
                    review();
                });
            }
        }
    }
}
