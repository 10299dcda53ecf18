package org.callsign.policy.door;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.policy.door.Bench.DEADLINE;
import static org.callsign.policy.door.Bench.resolving;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.kernel.Fault;
import org.callsign.ports.policy.PendingQuestion;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AskAgainTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration MILLISECOND = Duration.ofMillis(1);

    private Bench bench = new Bench();
    private final List<PendingQuestion> pending = new ArrayList<>();

    @Test
    void aSlowPolicyAnswersEveryQuestionAndALiveOneMeanwhile() {
        bench.putInForce(Policy.of(resolving("allow")));
        List<Verdict> answers = askAgain(2000, () -> Bench.resolution(false));
        List<List<Verdict>> live = new ArrayList<>();

        for (int round = 0; round < 1000 && answers.size() < 2000; round++) {
            bench.pass(Duration.ofMillis(10));
            live.add(bench.ask(() -> Bench.resolution(false)));
            runThoseStarted();
        }

        assertThat(answers).hasSize(2000).containsOnly(Verdict.ALLOW);
        assertThat(live).containsOnly(List.of(Verdict.ALLOW));
        assertThat(bench.loop.faults().current()).isEmpty();
    }

    @Test
    void fewQuestionsAreInFlightHoweverManyWait() {
        bench.putInForce(Policy.of(resolving("allow")));
        List<Verdict> answers = askAgain(100_000, () -> Bench.resolution(false));
        for (int round = 0; round < 20; round++) {
            bench.pass(MILLISECOND);
            int before = answers.size();
            runThoseStarted();

            assertThat(answers.size() - before).isBetween(1, 4);
        }
    }

    @Test
    void waitsWhileLiveQuestionsHoldHalfOfThePolicysThreads() {
        bench.putInForce(Policy.of(resolving("allow")));
        for (int i = 0; i < 8; i++) {
            bench.ask(() -> Bench.resolution(false));
        }
        List<Verdict> answers = askAgain(1, () -> Bench.resolution(false));
        assertThat(bench.threads).hasSize(8);

        runFor(SECOND);

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @Test
    void withNoPolicyOtherWorkRunsBetweenTheAnswers() {
        List<Verdict> answers = askAgain(1000, () -> Bench.resolution(false));
        bench.pass(Duration.ZERO);
        assertThat(answers).hasSize(64);

        runFor(SECOND);

        assertThat(answers).hasSize(1000).containsOnly(Verdict.ABSTAIN);
        assertThat(bench.engine.timerCount()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailureIsNoAnswerAndTheQuestionIsAskedLater(boolean emergency) {
        AtomicBoolean broken = new AtomicBoolean(true);
        AtomicInteger asked = new AtomicInteger();
        bench.putInForce(Policy.of((AliasResolutionPolicy) request -> {
            asked.incrementAndGet();
            return broken.get() ? null : Decision.deny("no");
        }));
        List<Verdict> answers = askAgain(1, () -> Bench.resolution(emergency));

        runFor(Duration.ofSeconds(10));
        assertThat(answers).isEmpty();
        assertThat(asked).as("after 0, 1, 3 and 7 s").hasValue(4);
        assertThat(causes()).contains("recheck_failed");
        assertThat(bench.log).isEmpty();

        broken.set(false);
        runFor(Duration.ofSeconds(10));
        assertThat(answers).containsExactly(Verdict.DENY);
        assertThat(causes()).doesNotContain("recheck_failed");
    }

    @Test
    void aLateAnswerIsNoAnswerAndTheNextSwapAsksAtOnce() {
        bench.putInForce(Policy.of(resolving("deny")));
        List<Verdict> answers = askAgain(1, () -> Bench.resolution(false));
        bench.pass(DEADLINE);
        runFor(DEADLINE);
        assertThat(answers).isEmpty();

        bench.putInForce(Policy.of(resolving("allow")));
        bench.runPolicies();

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @Test
    void removingAFailingPolicyLeavesItToTheSite() {
        bench.putInForce(Policy.of(resolving("throw")));
        List<Verdict> answers = askAgain(100, () -> Bench.resolution(false));
        runFor(DEADLINE);

        bench.putInForce(List.of());
        runFor(DEADLINE);

        assertThat(answers).hasSize(100).containsOnly(Verdict.ABSTAIN);
        assertThat(causes()).doesNotContain("recheck_failed");
    }

    @Test
    void aDenialCountsBesideAFailureButAnAllowDoesNot() {
        bench.putInForce(Policy.of(resolving("throw"), resolving("allow")));
        List<Verdict> answers = askAgain(1, () -> Bench.resolution(false));
        runFor(DEADLINE);
        assertThat(answers).isEmpty();

        bench.putInForce(Policy.of(resolving("throw"), resolving("deny")));
        runFor(DEADLINE);

        assertThat(answers).containsExactly(Verdict.DENY);
    }

    @Test
    void aChoiceCountsOnlyIfItOutranksTheFailure() {
        RingingPolicy failing = request -> null;
        RingingPolicy choosing = request -> Optional.of(List.of(Bench.BEN));
        bench.putInForce(Policy.of(failing, choosing));
        List<Optional<List<UserId>>> answers = askAgain(1, Bench::ringing);
        runFor(DEADLINE);
        assertThat(answers).isEmpty();

        bench.putInForce(Policy.of(choosing, failing));
        runFor(DEADLINE);

        assertThat(answers).containsExactly(Optional.of(List.of(Bench.BEN)));
    }

    @Test
    void badQuestionsBlockNoOther() {
        bench.putInForce(Policy.of(
                (AliasResolutionPolicy) request -> request.emergency() ? null : Decision.allow(),
                (RingingPolicy) request -> null));
        askAgain(1000, Bench::ringing);
        askAgain(5, () -> Bench.resolution(true));
        askAgain(1, () -> {
            throw new IllegalStateException("gone");
        });
        List<Verdict> answers = askAgain(10, () -> Bench.resolution(false));

        runFor(Duration.ofMillis(500));

        assertThat(answers).hasSize(10).containsOnly(Verdict.ALLOW);
    }

    @Test
    void anAnswerForTheFormerSiteIsNotSent() {
        bench.putInForce(Policy.of(
                (AliasResolutionPolicy) request -> request.emergency() ? Decision.allow() : Decision.deny("no")));
        AtomicBoolean edited = new AtomicBoolean();
        List<Verdict> answers = askAgain(1, () -> Bench.resolution(edited.get()));

        bench.site = Bench.site();
        edited.set(true);
        bench.runPolicies();

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @ParameterizedTest
    @ValueSource(strings = {"allow", "throw"})
    void aWithdrawnQuestionLeavesNothingBehind(String behaviour) {
        bench.putInForce(Policy.of(resolving(behaviour)));
        List<Verdict> answers = askAgain(200, () -> Bench.resolution(false));
        bench.runOnePolicy();
        List<Verdict> sent = List.copyOf(answers);

        bench.loop.run(() -> pending.forEach(PendingQuestion::withdraw));
        runFor(DEADLINE);

        assertThat(answers).isEqualTo(sent);
        assertThat(bench.engine.timerCount()).isZero();
        assertThat(causes()).doesNotContain("recheck_failed");
    }

    @Test
    void aQuestionThatHangsForEverHoldsOneThread() {
        ExecutorService threads = Executors.newCachedThreadPool();
        Semaphore never = new Semaphore(0);
        AtomicInteger built = new AtomicInteger();
        bench = new Bench(threads);
        bench.putInForce(Policy.of((AliasResolutionPolicy) request -> {
            never.acquireUninterruptibly();
            return Decision.allow();
        }));
        try {
            askAgain(1, () -> {
                built.incrementAndGet();
                return Bench.resolution(false);
            });
            await().atMost(Duration.ofMinutes(1)).until(never::hasQueuedThreads);
            int once = built.get();

            for (int i = 0; i < 20; i++) {
                bench.pass(Duration.ofMinutes(2));
            }

            assertThat(built).hasValue(once);
        } finally {
            never.release(100);
            threads.shutdown();
        }
    }

    private <A> List<A> askAgain(int times, Supplier<Question<A>> question) {
        List<A> answers = new ArrayList<>();
        bench.loop.run(() -> {
            for (int i = 0; i < times; i++) {
                pending.add(bench.door.askAgain(question, bench.loop.reply(answers::add)));
            }
        });
        return answers;
    }

    private void runThoseStarted() {
        for (int left = bench.threads.size(); left > 0; left--) {
            bench.threads.remove().run();
        }
        bench.pass(Duration.ZERO);
    }

    private void runFor(Duration time) {
        for (long passed = 0; passed < time.toMillis(); passed++) {
            bench.runPolicies();
            bench.pass(MILLISECOND);
        }
    }

    private List<String> causes() {
        return bench.loop.faults().current().stream().map(Fault::cause).toList();
    }
}
