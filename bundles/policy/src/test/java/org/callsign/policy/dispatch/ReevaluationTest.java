package org.callsign.policy.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.DEADLINE;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.resolving;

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

class ReevaluationTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration MILLISECOND = Duration.ofMillis(1);

    private PolicyDispatcherFixture fixture = new PolicyDispatcherFixture();
    private final List<PendingQuestion> pending = new ArrayList<>();

    @Test
    void aSlowPolicyAnswersEveryQuestionAndALiveOneMeanwhile() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        List<Verdict> answers = askAgain(2000, () -> PolicyDispatcherFixture.resolution(false));
        List<List<Verdict>> live = new ArrayList<>();

        for (int round = 0; round < 1000 && answers.size() < 2000; round++) {
            fixture.pass(Duration.ofMillis(10));
            live.add(fixture.ask(() -> PolicyDispatcherFixture.resolution(false)));
            runThoseStarted();
        }

        assertThat(answers).hasSize(2000).containsOnly(Verdict.ALLOW);
        assertThat(live).containsOnly(List.of(Verdict.ALLOW));
        assertThat(fixture.loop.faults().current()).isEmpty();
    }

    @Test
    void fewQuestionsAreInFlightHoweverManyWait() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        List<Verdict> answers = askAgain(100_000, () -> PolicyDispatcherFixture.resolution(false));
        for (int round = 0; round < 20; round++) {
            fixture.pass(MILLISECOND);
            int before = answers.size();
            runThoseStarted();

            assertThat(answers.size() - before).isBetween(1, 4);
        }
    }

    @Test
    void waitsWhileLiveQuestionsHoldHalfOfThePolicysThreads() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        for (int i = 0; i < 8; i++) {
            fixture.ask(() -> PolicyDispatcherFixture.resolution(false));
        }
        List<Verdict> answers = askAgain(1, () -> PolicyDispatcherFixture.resolution(false));
        assertThat(fixture.threads).hasSize(8);

        runFor(SECOND);

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @Test
    void withNoPolicyOtherWorkRunsBetweenTheAnswers() {
        List<Verdict> answers = askAgain(1000, () -> PolicyDispatcherFixture.resolution(false));
        fixture.pass(Duration.ZERO);
        assertThat(answers).hasSize(64);

        runFor(SECOND);

        assertThat(answers).hasSize(1000).containsOnly(Verdict.ABSTAIN);
        assertThat(fixture.engine.timerCount()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailureIsNoAnswerAndTheQuestionIsAskedLater(boolean emergency) {
        AtomicBoolean broken = new AtomicBoolean(true);
        AtomicInteger asked = new AtomicInteger();
        fixture.putInForce(PolicyInstance.of((AliasResolutionPolicy) request -> {
            asked.incrementAndGet();
            return broken.get() ? null : Decision.deny("no");
        }));
        List<Verdict> answers = askAgain(1, () -> PolicyDispatcherFixture.resolution(emergency));

        runFor(Duration.ofSeconds(10));
        assertThat(answers).isEmpty();
        assertThat(asked).as("after 0, 1, 3 and 7 s").hasValue(4);
        assertThat(causes()).contains("recheck_failed");
        assertThat(fixture.log).isEmpty();

        broken.set(false);
        runFor(Duration.ofSeconds(10));
        assertThat(answers).containsExactly(Verdict.DENY);
        assertThat(causes()).doesNotContain("recheck_failed");
    }

    @Test
    void aLateAnswerIsNoAnswerAndTheNextSwapAsksAtOnce() {
        fixture.putInForce(PolicyInstance.of(resolving("deny")));
        List<Verdict> answers = askAgain(1, () -> PolicyDispatcherFixture.resolution(false));
        fixture.pass(DEADLINE);
        runFor(DEADLINE);
        assertThat(answers).isEmpty();

        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        fixture.runPolicies();

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @Test
    void removingAFailingPolicyLeavesItToTheSite() {
        fixture.putInForce(PolicyInstance.of(resolving("throw")));
        List<Verdict> answers = askAgain(100, () -> PolicyDispatcherFixture.resolution(false));
        runFor(DEADLINE);

        fixture.putInForce(List.of());
        runFor(DEADLINE);

        assertThat(answers).hasSize(100).containsOnly(Verdict.ABSTAIN);
        assertThat(causes()).doesNotContain("recheck_failed");
    }

    @Test
    void aDenialCountsBesideAFailureButAnAllowDoesNot() {
        fixture.putInForce(PolicyInstance.of(resolving("throw"), resolving("allow")));
        List<Verdict> answers = askAgain(1, () -> PolicyDispatcherFixture.resolution(false));
        runFor(DEADLINE);
        assertThat(answers).isEmpty();

        fixture.putInForce(PolicyInstance.of(resolving("throw"), resolving("deny")));
        runFor(DEADLINE);

        assertThat(answers).containsExactly(Verdict.DENY);
    }

    @Test
    void aChoiceCountsOnlyIfItOutranksTheFailure() {
        RingingPolicy failing = request -> null;
        RingingPolicy choosing = request -> Optional.of(List.of(PolicyDispatcherFixture.BEN));
        fixture.putInForce(PolicyInstance.of(failing, choosing));
        List<Optional<List<UserId>>> answers = askAgain(1, PolicyDispatcherFixture::ringing);
        runFor(DEADLINE);
        assertThat(answers).isEmpty();

        fixture.putInForce(PolicyInstance.of(choosing, failing));
        runFor(DEADLINE);

        assertThat(answers).containsExactly(Optional.of(List.of(PolicyDispatcherFixture.BEN)));
    }

    @Test
    void badQuestionsBlockNoOther() {
        fixture.putInForce(PolicyInstance.of(
                (AliasResolutionPolicy) request -> request.emergency() ? null : Decision.allow(),
                (RingingPolicy) request -> null));
        askAgain(1000, PolicyDispatcherFixture::ringing);
        askAgain(5, () -> PolicyDispatcherFixture.resolution(true));
        askAgain(1, () -> {
            throw new IllegalStateException("gone");
        });
        List<Verdict> answers = askAgain(10, () -> PolicyDispatcherFixture.resolution(false));

        runFor(Duration.ofMillis(500));

        assertThat(answers).hasSize(10).containsOnly(Verdict.ALLOW);
    }

    @Test
    void anAnswerForTheFormerSiteIsNotSent() {
        fixture.putInForce(PolicyInstance.of(
                (AliasResolutionPolicy) request -> request.emergency() ? Decision.allow() : Decision.deny("no")));
        AtomicBoolean edited = new AtomicBoolean();
        List<Verdict> answers = askAgain(1, () -> PolicyDispatcherFixture.resolution(edited.get()));

        fixture.site = PolicyDispatcherFixture.site();
        edited.set(true);
        fixture.runPolicies();

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @ParameterizedTest
    @ValueSource(strings = {"allow", "throw"})
    void aWithdrawnQuestionLeavesNothingBehind(String behaviour) {
        fixture.putInForce(PolicyInstance.of(resolving(behaviour)));
        List<Verdict> answers = askAgain(200, () -> PolicyDispatcherFixture.resolution(false));
        fixture.runOnePolicy();
        List<Verdict> sent = List.copyOf(answers);

        fixture.loop.run(() -> pending.forEach(PendingQuestion::withdraw));
        runFor(DEADLINE);

        assertThat(answers).isEqualTo(sent);
        assertThat(fixture.engine.timerCount()).isZero();
        assertThat(causes()).doesNotContain("recheck_failed");
    }

    @Test
    void aQuestionThatHangsForEverHoldsOneThread() {
        ExecutorService threads = Executors.newCachedThreadPool();
        Semaphore never = new Semaphore(0);
        AtomicInteger built = new AtomicInteger();
        fixture = new PolicyDispatcherFixture(threads);
        fixture.putInForce(PolicyInstance.of((AliasResolutionPolicy) request -> {
            never.acquireUninterruptibly();
            return Decision.allow();
        }));
        try {
            askAgain(1, () -> {
                built.incrementAndGet();
                return PolicyDispatcherFixture.resolution(false);
            });
            await().atMost(Duration.ofMinutes(1)).until(never::hasQueuedThreads);
            int once = built.get();

            for (int i = 0; i < 20; i++) {
                fixture.pass(Duration.ofMinutes(2));
            }

            assertThat(built).hasValue(once);
        } finally {
            never.release(100);
            threads.shutdown();
        }
    }

    private <A> List<A> askAgain(int times, Supplier<Question<A>> question) {
        List<A> answers = new ArrayList<>();
        fixture.loop.run(() -> {
            for (int i = 0; i < times; i++) {
                pending.add(fixture.dispatcher.askAgain(question, fixture.loop.reply(answers::add)));
            }
        });
        return answers;
    }

    private void runThoseStarted() {
        for (int left = fixture.threads.size(); left > 0; left--) {
            fixture.threads.remove().run();
        }
        fixture.pass(Duration.ZERO);
    }

    private void runFor(Duration time) {
        for (long passed = 0; passed < time.toMillis(); passed++) {
            fixture.runPolicies();
            fixture.pass(MILLISECOND);
        }
    }

    private List<String> causes() {
        return fixture.loop.faults().current().stream().map(Fault::cause).toList();
    }
}
