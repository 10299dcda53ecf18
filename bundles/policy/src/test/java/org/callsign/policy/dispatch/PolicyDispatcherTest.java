package org.callsign.policy.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.DEADLINE;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.resolving;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.CallPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.ports.policy.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyDispatcherTest {
    private static final PolicyOrigin LIVE = new PolicyOrigin("Rule", "rules", "1.0.0", false);
    private static final PolicyOrigin SHADOW = new PolicyOrigin("Rule", "rules", "2.0.0", true);
    private static final PolicyInstance UNAVAILABLE = PolicyInstance.unavailable(PolicyPoint.ALIAS_RESOLUTION, LIVE);

    private PolicyDispatcherFixture fixture = new PolicyDispatcherFixture();

    @Test
    void answersAtOnceWithoutAPolicyForThePoint() {
        fixture.putInForce(PolicyInstance.of((CallPolicy) request -> Decision.deny("no")));

        assertThat(ask()).containsExactly(Verdict.ABSTAIN);
        assertThat(fixture.ask(PolicyDispatcherFixture::ringing)).containsExactly(Optional.empty());
        assertThat(fixture.threads).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, DENY", "true, ABSTAIN"})
    void aLateAnswerCountsAsAFailure(boolean emergency, Verdict verdict) {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        List<Verdict> answers = fixture.ask(() -> PolicyDispatcherFixture.resolution(emergency));

        fixture.pass(DEADLINE.minusNanos(1));
        assertThat(answers).isEmpty();
        fixture.pass(Duration.ofNanos(1));
        fixture.runPolicies();

        assertThat(answers).containsExactly(verdict);
        assertThat(fixture.log.get(0).results().get(0).reason()).isEqualTo("did not answer within 100 ms");
    }

    @Test
    void anAnswerInTimeCountsEvenIfTheLoopIsLate() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        List<Verdict> answers = ask();

        fixture.threads.remove().run();
        fixture.pass(DEADLINE);

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @Test
    void asksAgainWhenThePoliciesChangeMeanwhile() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        List<Verdict> answers = ask();

        var drained = fixture.loop
                .call(() -> fixture.dispatcher.putInForce(PolicyInstance.of(resolving("deny"))))
                .toCompletableFuture();
        assertThat(drained).isNotDone();
        fixture.runPolicies();

        assertThat(answers).containsExactly(Verdict.DENY);
        assertThat(drained).isDone();
        assertThat(fixture.log).hasSize(1);
    }

    @Test
    void anAnswerGivenAfterItsPolicyWasWithdrawnIsNotEnforced() {
        fixture = new PolicyDispatcherFixture(Runnable::run);
        fixture.putInForce(PolicyInstance.of((AliasResolutionPolicy) request -> {
            fixture.loop.execute(() -> fixture.dispatcher.putInForce(PolicyInstance.of(resolving("deny"))));
            return Decision.allow();
        }));

        assertThat(ask()).containsExactly(Verdict.DENY);
    }

    @Test
    void asksAgainWhenTheSiteChangesButNotForEver() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        AtomicInteger asked = new AtomicInteger();
        List<Verdict> answers = fixture.ask(() -> {
            asked.incrementAndGet();
            return PolicyDispatcherFixture.resolution(false);
        });

        while (!fixture.threads.isEmpty() && asked.get() < 100) {
            fixture.site = PolicyDispatcherFixture.site();
            fixture.runOnePolicy();
        }

        assertThat(asked).hasValue(4);
        assertThat(answers).containsExactly(Verdict.ALLOW);
        assertThat(fixture.changes).as("the stale answer is reviewed").isEqualTo(2);
    }

    @Test
    void questionsWaitForAnUnavailablePolicy() {
        fixture.putInForce(List.of(UNAVAILABLE));
        List<Verdict> tooEarly = ask();
        fixture.pass(DEADLINE);
        List<Verdict> inTime = ask();

        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        fixture.runPolicies();

        assertThat(tooEarly).containsExactly(Verdict.DENY);
        assertThat(inTime).containsExactly(Verdict.ALLOW);
    }

    @Test
    void announcesOnlyChangesThatCouldAlterAnAnswer() {
        PolicyInstance live = policy(LIVE, "allow");
        fixture.putInForce(List.of(live));
        fixture.putInForce(List.of(live, policy(SHADOW, "deny")));
        fixture.putInForce(List.of(UNAVAILABLE));
        assertThat(fixture.changes).isOne();

        fixture.putInForce(List.of(policy(LIVE, "deny")));
        fixture.putInForce(List.of());
        assertThat(fixture.changes).isEqualTo(3);
    }

    @Test
    void aShadowIsNeitherEnforcedNorWaitedFor() {
        fixture.putInForce(List.of(policy(LIVE, "deny"), policy(SHADOW, "allow")));
        List<Verdict> answers = ask();

        fixture.runOnePolicy();
        assertThat(answers).containsExactly(Verdict.DENY);
        fixture.runPolicies();
        assertThat(fixture.log.get(0).shadowOutcome()).isEqualTo(Verdict.ALLOW);

        fixture.putInForce(List.of(policy(SHADOW, "deny")));
        assertThat(ask()).containsExactly(Verdict.ABSTAIN);
    }

    @Test
    void explainsWithoutLogging() {
        fixture.putInForce(PolicyInstance.of(resolving("deny"), resolving("allow")));

        var evaluated = fixture.loop
                .call(() -> fixture.dispatcher.explain(PolicyDispatcherFixture.resolution(false)))
                .toCompletableFuture();
        fixture.runPolicies();

        assertThat(evaluated.getNow(null).results())
                .extracting(PolicyResult::kind)
                .containsExactly(PolicyResult.Kind.DENY, PolicyResult.Kind.ALLOW);
        assertThat(fixture.log).isEmpty();
    }

    @Test
    void aHungPolicyHoldsFewThreadsAndStarvesNoOther() {
        ExecutorService threads = Executors.newFixedThreadPool(17);
        Semaphore never = new Semaphore(0);
        fixture = new PolicyDispatcherFixture(threads);
        AliasResolutionPolicy hung = request -> {
            never.acquireUninterruptibly();
            return Decision.allow();
        };
        fixture.putInForce(
                PolicyInstance.of(hung, (RingingPolicy) request -> Optional.of(List.of(PolicyDispatcherFixture.BEN))));
        try {
            List<List<Verdict>> stuck = Stream.generate(this::ask).limit(500).toList();
            List<Optional<List<UserId>>> ringing = fixture.ask(PolicyDispatcherFixture::ringing);

            await().pollInSameThread().atMost(Duration.ofMinutes(1)).until(() -> {
                fixture.pass(Duration.ZERO);
                return !ringing.isEmpty();
            });
            fixture.pass(DEADLINE);

            assertThat(ringing).containsExactly(Optional.of(List.of(PolicyDispatcherFixture.BEN)));
            assertThat(stuck).containsOnly(List.of(Verdict.DENY));
        } finally {
            never.release(500);
            threads.shutdown();
        }
    }

    private List<Verdict> ask() {
        return fixture.ask(() -> PolicyDispatcherFixture.resolution(false));
    }

    private static PolicyInstance policy(PolicyOrigin origin, String behaviour) {
        return new PolicyInstance(PolicyPoint.ALIAS_RESOLUTION, origin, 0, Optional.of(resolving(behaviour)));
    }
}
