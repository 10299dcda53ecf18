package org.callsign.policy.dispatch;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.ports.policy.PendingQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.policy.Question;
import org.callsign.site.Directory;
import org.callsign.site.Site;

/** Passes every question to the policies, with a deadline. Its methods are called on the loop. */
public final class PolicyDispatcher implements Policies {
    /** A limit, so that a question is answered even if the policies or the site never stop changing. */
    private static final int MAX_EVALUATIONS = 4;

    private final Loop loop;
    private final Directory directory;
    private final Executor threads;
    private final Consumer<EvaluationResult> log;
    private final PolicyListener listener;
    private final Set<Evaluation<?>> open = new LinkedHashSet<>();
    private final PolicyMonitor monitor;
    private final DeadlineWatchdog watchdog;
    private final ReevaluationScheduler reevaluationScheduler;
    private Duration deadline;
    private PolicySet policySet = PolicySet.EMPTY;
    private PolicySet announced = PolicySet.EMPTY;

    /**
     * @param threads where policies run; in a server it must not make one task wait for another
     * @param log told of each decision, on the loop
     * @param listener told in a later step when the policies have changed
     */
    public PolicyDispatcher(
            Loop loop,
            Directory directory,
            Executor threads,
            Duration deadline,
            Consumer<EvaluationResult> log,
            PolicyListener listener) {
        this.loop = loop;
        this.directory = directory;
        this.threads = threads;
        this.deadline = deadline;
        this.log = log;
        this.listener = listener;
        monitor = new PolicyMonitor(loop.faults());
        watchdog = new DeadlineWatchdog(loop::elapsedNanos);
        reevaluationScheduler = new ReevaluationScheduler(loop, new Reevaluator());
    }

    public PolicyMonitor monitor() {
        return monitor;
    }

    public DeadlineWatchdog watchdog() {
        return watchdog;
    }

    /** Clears the faults that it raised. */
    public void close() {
        monitor.retain(PolicySet.EMPTY);
        reevaluationScheduler.close();
    }

    public void setDeadline(Duration deadline) {
        this.deadline = deadline;
    }

    /**
     * Replaces all policies at once.
     *
     * @return completes once no former policy is still evaluating a question
     */
    public CompletionStage<Void> putInForce(Collection<PolicyInstance> policies) {
        policySet = policySet.with(policies, threads);
        monitor.retain(policySet);
        List<Evaluation<?>> earlier = List.copyOf(open);
        earlier.forEach(evaluation -> evaluation.policiesChanged(policySet));
        if (policySet.requiresReevaluation(announced)) {
            reevaluationScheduler.policiesChanged();
            loop.execute(listener::policiesChanged);
        }
        announced = policySet;
        return CompletableFuture.allOf(earlier.stream()
                .map(evaluation -> evaluation.completion().toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public <A> void ask(Supplier<? extends Question<A>> question, Reply<A> reply) {
        ask(question, reply, 1);
    }

    @Override
    public <A> PendingQuestion askAgain(Supplier<? extends Question<A>> question, Reply<A> reply) {
        return reevaluationScheduler.add(question, reply);
    }

    /** Evaluates a question without acting on the answer or logging it. */
    public CompletionStage<EvaluationResult> explain(Question<?> question) {
        Evaluation<?> evaluation = newEvaluation(
                question, policySet.at(question), results -> CombiningAlgorithm.answer(question, results));
        evaluation.open(deadline, answer -> {});
        return evaluation.completion();
    }

    private <A> void ask(Supplier<? extends Question<A>> supplier, Reply<A> reply, int evaluations) {
        Question<A> question = supplier.get();
        List<BoundPolicy> boundPolicies = policySet.at(question);
        if (boundPolicies.isEmpty()) {
            reply.send(CombiningAlgorithm.answer(question, List.of()).orElseThrow());
            return;
        }
        PolicySet policiesAsked = policySet;
        Site site = directory.site();
        Evaluation<A> evaluation =
                newEvaluation(question, boundPolicies, results -> CombiningAlgorithm.answer(question, results));
        observe(evaluation, boundPolicies);
        evaluation.open(deadline, answer -> {
            boolean stale = changedSince(site, policiesAsked, question);
            boolean availableAgain = stale
                    && Evaluation.hasUnavailable(boundPolicies)
                    && !Evaluation.hasUnavailable(policySet.at(question));
            if (availableAgain || (stale && evaluations < MAX_EVALUATIONS)) {
                ask(supplier, reply, availableAgain ? evaluations : evaluations + 1);
                return;
            }
            reply.send(answer);
            record(evaluation, answer);
            if (stale) {
                // A subscription that this answer admits has missed the change, so announce it again.
                loop.execute(listener::policiesChanged);
            }
        });
    }

    private boolean changedSince(Site site, PolicySet policiesAsked, Question<?> question) {
        return !site.equals(directory.site())
                || (!policiesAsked.equals(policySet)
                        && !PolicySet.enforced(policiesAsked.at(question))
                                .equals(PolicySet.enforced(policySet.at(question))));
    }

    private <A> Evaluation<A> newEvaluation(
            Question<?> question,
            List<BoundPolicy> boundPolicies,
            Function<List<Optional<PolicyResult>>, Optional<A>> combining) {
        Evaluation<A> evaluation = new Evaluation<>(loop, watchdog, question, boundPolicies, combining);
        open.add(evaluation);
        evaluation.completion().thenRun(() -> open.remove(evaluation));
        return evaluation;
    }

    private void observe(Evaluation<?> evaluation, List<BoundPolicy> boundPolicies) {
        evaluation.completion().thenAccept(evaluated -> monitor.observe(policySet, boundPolicies, evaluated.results()));
    }

    private void record(Evaluation<?> evaluation, Object answer) {
        evaluation.completion().thenAccept(evaluated -> {
            monitor.count(evaluated, answer);
            log.accept(evaluated);
        });
    }

    private final class Reevaluator implements ReevaluationQueue.Evaluator {
        @Override
        public List<BoundPolicy> enforced(PolicyPoint point) {
            return PolicySet.enforced(policySet.at(point));
        }

        @Override
        public Duration deadline() {
            return deadline;
        }

        @Override
        public <A> BooleanSupplier evaluate(Question<A> question, Consumer<ReevaluationQueue.Result<A>> onResult) {
            PolicySet policiesAsked = policySet;
            Site site = directory.site();
            // A slow shadow must not slow re-evaluation, so it is left out when it has no spare threads.
            List<BoundPolicy> boundPolicies = policySet.at(question).stream()
                    .filter(bound -> bound.policy().enforced() || bound.hasRoom())
                    .toList();
            Evaluation<Optional<A>> evaluation = newEvaluation(
                    question, boundPolicies, results -> CombiningAlgorithm.conclusiveAnswer(question, results));
            observe(evaluation, boundPolicies);
            evaluation.open(deadline, answer -> {
                if (changedSince(site, policiesAsked, question)) {
                    onResult.accept(new ReevaluationQueue.Result.Outdated<>());
                } else if (answer.isPresent()) {
                    record(evaluation, answer.get());
                    onResult.accept(new ReevaluationQueue.Result.Answered<>(answer.get()));
                } else {
                    onResult.accept(new ReevaluationQueue.Result.Failed<>());
                }
            });
            return evaluation::holdsThread;
        }
    }
}
