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

/** The one door to policies. Its methods are called on the loop. */
public final class PolicyDispatcher implements Policies {
    /** So that a question is answered even while the policies or the site never stop changing. */
    private static final int MOST_HEARINGS = 4;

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
        reevaluationScheduler = new ReevaluationScheduler(loop, new Rechecker());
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
     * @return completes once no question is still with a former policy
     */
    public CompletionStage<Void> putInForce(Collection<PolicyInstance> policies) {
        policySet = policySet.with(policies, threads);
        monitor.retain(policySet);
        List<Evaluation<?>> earlier = List.copyOf(open);
        earlier.forEach(evaluation -> evaluation.reconsider(policySet));
        if (policySet.revises(announced)) {
            reevaluationScheduler.policiesChanged();
            loop.execute(listener::policiesChanged);
        }
        announced = policySet;
        return CompletableFuture.allOf(earlier.stream()
                .map(evaluation -> evaluation.minutes().toCompletableFuture())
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

    /** Hears a question without acting on it or logging it. */
    public CompletionStage<EvaluationResult> explain(Question<?> question) {
        Evaluation<?> evaluation =
                convene(question, policySet.at(question), opinions -> CombiningAlgorithm.answer(question, opinions));
        evaluation.open(deadline, answer -> {});
        return evaluation.minutes();
    }

    private <A> void ask(Supplier<? extends Question<A>> supplier, Reply<A> reply, int hearings) {
        Question<A> question = supplier.get();
        List<BoundPolicy> seats = policySet.at(question);
        if (seats.isEmpty()) {
            reply.send(CombiningAlgorithm.answer(question, List.of()).orElseThrow());
            return;
        }
        PolicySet heardBy = policySet;
        Site site = directory.site();
        Evaluation<A> evaluation = convene(question, seats, opinions -> CombiningAlgorithm.answer(question, opinions));
        observe(evaluation, seats);
        evaluation.open(deadline, answer -> {
            boolean stale = changedSince(site, heardBy, question);
            boolean returned = stale && Evaluation.awaits(seats) && !Evaluation.awaits(policySet.at(question));
            if (returned || (stale && hearings < MOST_HEARINGS)) {
                ask(supplier, reply, returned ? hearings : hearings + 1);
                return;
            }
            reply.send(answer);
            record(evaluation, answer);
            if (stale) {
                // A subscription that this answer admits has missed the change.
                loop.execute(listener::policiesChanged);
            }
        });
    }

    private boolean changedSince(Site site, PolicySet heardBy, Question<?> question) {
        return !site.equals(directory.site())
                || (!heardBy.equals(policySet)
                        && !PolicySet.obeyed(heardBy.at(question)).equals(PolicySet.obeyed(policySet.at(question))));
    }

    private <A> Evaluation<A> convene(
            Question<?> question,
            List<BoundPolicy> seats,
            Function<List<Optional<PolicyResult>>, Optional<A>> combining) {
        Evaluation<A> evaluation = new Evaluation<>(loop, watchdog, question, seats, combining);
        open.add(evaluation);
        evaluation.minutes().thenRun(() -> open.remove(evaluation));
        return evaluation;
    }

    private void observe(Evaluation<?> evaluation, List<BoundPolicy> seats) {
        evaluation.minutes().thenAccept(minutes -> monitor.observe(policySet, seats, minutes.opinions()));
    }

    private void record(Evaluation<?> evaluation, Object answer) {
        evaluation.minutes().thenAccept(minutes -> {
            monitor.count(minutes, answer);
            log.accept(minutes);
        });
    }

    private final class Rechecker implements ReevaluationQueue.Evaluator {
        @Override
        public List<BoundPolicy> obeyed(PolicyPoint point) {
            return PolicySet.obeyed(policySet.at(point));
        }

        @Override
        public Duration deadline() {
            return deadline;
        }

        @Override
        public <A> BooleanSupplier evaluate(Question<A> question, Consumer<ReevaluationQueue.Result<A>> asker) {
            PolicySet heardBy = policySet;
            Site site = directory.site();
            // A slow shadow sets no pace, so it is left out when it has no room.
            List<BoundPolicy> seats = policySet.at(question).stream()
                    .filter(seat -> seat.policy().obeyed() || seat.hasRoom())
                    .toList();
            Evaluation<Optional<A>> evaluation =
                    convene(question, seats, opinions -> CombiningAlgorithm.realAnswer(question, opinions));
            observe(evaluation, seats);
            evaluation.open(deadline, answer -> {
                if (changedSince(site, heardBy, question)) {
                    asker.accept(new ReevaluationQueue.Result.Outdated<>());
                } else if (answer.isPresent()) {
                    record(evaluation, answer.get());
                    asker.accept(new ReevaluationQueue.Result.Answered<>(answer.get()));
                } else {
                    asker.accept(new ReevaluationQueue.Result.Failed<>());
                }
            });
            return evaluation::holdsThread;
        }
    }
}
