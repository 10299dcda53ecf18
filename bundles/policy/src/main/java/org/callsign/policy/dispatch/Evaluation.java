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

/** Puts one question to all the policies of its point in parallel. Used only on the loop. */
final class Evaluation<A> {
    private final Loop loop;
    private final DeadlineWatchdog watchdog;
    private final Question<?> question;
    private final Function<List<Optional<PolicyResult>>, Optional<A>> combining;
    private final List<BoundPolicy> boundPolicies;
    private final List<Call> calls = new ArrayList<>();
    private final CompletableFuture<EvaluationResult> completion = new CompletableFuture<>();
    private @Nullable Consumer<A> onAnswer;
    private Timer timer = Timer.NONE;

    /**
     * @param combining gives the answer once the results so far decide it, as {@link CombiningAlgorithm#answer} does
     */
    Evaluation(
            Loop loop,
            DeadlineWatchdog watchdog,
            Question<?> question,
            List<BoundPolicy> boundPolicies,
            Function<List<Optional<PolicyResult>>, Optional<A>> combining) {
        this.combining = combining;
        this.loop = loop;
        this.watchdog = watchdog;
        this.question = question;
        this.boundPolicies = boundPolicies;
    }

    /** Gives the answer as soon as it is certain: neither a shadow nor a policy of lower ranking delays it. */
    void open(Duration deadline, Consumer<A> onAnswer) {
        this.onAnswer = onAnswer;
        timer = loop.after(deadline, () -> close(deadline));
        long due = loop.elapsedNanos() + deadline.toNanos();
        boundPolicies.forEach(boundPolicy -> calls.add(new Call(boundPolicy, deadline, due)));
        calls.forEach(Call::start);
        combineResults();
    }

    /** Completes on the loop, once every policy has answered or is late. */
    CompletionStage<EvaluationResult> completion() {
        return completion;
    }

    /** Stops waiting for an unavailable policy if the new set has no unavailable one at this point. */
    void policiesChanged(PolicySet policySet) {
        if (onAnswer != null && hasUnavailable(boundPolicies) && !hasUnavailable(policySet.at(question))) {
            close(Duration.ZERO);
        }
    }

    /** Whether a policy is still running. One that ignores its interrupt can run past the deadline. */
    boolean holdsThread() {
        return calls.stream().anyMatch(watchdog::isRunning);
    }

    static boolean hasUnavailable(List<BoundPolicy> boundPolicies) {
        return boundPolicies.stream()
                .anyMatch(boundPolicy -> boundPolicy.policy().awaited());
    }

    private void close(Duration waited) {
        calls.forEach(call -> call.abandon(waited));
        combineResults();
    }

    private void combineResults() {
        if (completion.isDone()) {
            return;
        }
        List<Optional<PolicyResult>> enforced = new ArrayList<>(calls.size());
        List<PolicyResult> given = new ArrayList<>(calls.size());
        for (Call call : calls) {
            call.resultOnLoop.ifPresent(given::add);
            if (call.boundPolicy.policy().enforced()) {
                enforced.add(call.resultOnLoop);
            }
        }
        Consumer<A> waiting = onAnswer;
        Optional<A> answer = combining.apply(enforced);
        if (given.size() == calls.size()) {
            timer.cancel();
            completion.complete(new EvaluationResult(question, given));
        }
        if (waiting != null && answer.isPresent()) {
            onAnswer = null;
            waiting.accept(answer.get());
        }
    }

    /** The call of one policy. Its result counts if it was given in time, even if the loop is late. */
    private final class Call implements DeadlineWatchdog.Call {
        private final BoundPolicy boundPolicy;
        private final Duration deadline;
        private final long dueNanos;
        private final AtomicReference<@Nullable PolicyResult> result = new AtomicReference<>();
        private final FutureTask<?> task = new FutureTask<>(this::invokePolicy, true);

        /** Set in a separate loop step, so a change of policies that came before the answer is seen first. */
        private Optional<PolicyResult> resultOnLoop = Optional.empty();

        Call(BoundPolicy boundPolicy, Duration deadline, long dueNanos) {
            this.deadline = deadline;
            this.dueNanos = dueNanos;
            this.boundPolicy = boundPolicy;
        }

        void start() {
            if (boundPolicy.policy().service().isPresent()) {
                boundPolicy.bulkhead().offer(task);
            }
        }

        void abandon(Duration waited) {
            interrupt(waited);
            resultOnLoop = Optional.ofNullable(result.get());
        }

        @Override
        public void timeOut() {
            interrupt(deadline);
        }

        private void interrupt(Duration waited) {
            String how = boundPolicy.policy().service().isPresent() ? "did not answer within " : "was away for ";
            PolicyResult late = PolicyResult.failed(
                    boundPolicy.policy().origin(), how + waited.toMillis() + " ms", waited.toNanos());
            if (result.compareAndSet(null, late)) {
                boundPolicy.bulkhead().withdraw(task);
                task.cancel(true);
            }
        }

        private void invokePolicy() {
            PolicyInstance policy = boundPolicy.policy();
            PolicyResult given;
            watchdog.started(this, dueNanos);
            try {
                given = PolicyResult.of(policy.origin(), policy.service().orElseThrow(), question);
            } finally {
                watchdog.ended(this);
            }
            if (result.compareAndSet(null, given)) {
                loop.execute(() -> {
                    resultOnLoop = Optional.ofNullable(result.get());
                    combineResults();
                });
            }
        }
    }
}
