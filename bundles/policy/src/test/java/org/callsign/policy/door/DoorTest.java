package org.callsign.policy.door;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.policy.door.Bench.DEADLINE;
import static org.callsign.policy.door.Bench.resolving;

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

class DoorTest {
    private static final Origin LIVE = new Origin("Rule", "rules", "1.0.0", false);
    private static final Origin SHADOW = new Origin("Rule", "rules", "2.0.0", true);
    private static final Policy AWAY = Policy.away(Point.ALIAS_RESOLUTION, LIVE);

    private Bench bench = new Bench();

    @Test
    void answersAtOnceWithoutAPolicyForThePoint() {
        bench.putInForce(Policy.of((CallPolicy) request -> Decision.deny("no")));

        assertThat(ask()).containsExactly(Verdict.ABSTAIN);
        assertThat(bench.ask(Bench::ringing)).containsExactly(Optional.empty());
        assertThat(bench.threads).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, DENY", "true, ABSTAIN"})
    void aLateAnswerCountsAsAFailure(boolean emergency, Verdict verdict) {
        bench.putInForce(Policy.of(resolving("allow")));
        List<Verdict> answers = bench.ask(() -> Bench.resolution(emergency));

        bench.pass(DEADLINE.minusNanos(1));
        assertThat(answers).isEmpty();
        bench.pass(Duration.ofNanos(1));
        bench.runPolicies();

        assertThat(answers).containsExactly(verdict);
        assertThat(bench.log.get(0).opinions().get(0).reason()).isEqualTo("did not answer within 100 ms");
    }

    @Test
    void anAnswerInTimeCountsEvenIfTheLoopIsLate() {
        bench.putInForce(Policy.of(resolving("allow")));
        List<Verdict> answers = ask();

        bench.threads.remove().run();
        bench.pass(DEADLINE);

        assertThat(answers).containsExactly(Verdict.ALLOW);
    }

    @Test
    void asksAgainWhenThePoliciesChangeMeanwhile() {
        bench.putInForce(Policy.of(resolving("allow")));
        List<Verdict> answers = ask();

        var drained = bench.loop
                .call(() -> bench.door.putInForce(Policy.of(resolving("deny"))))
                .toCompletableFuture();
        assertThat(drained).isNotDone();
        bench.runPolicies();

        assertThat(answers).containsExactly(Verdict.DENY);
        assertThat(drained).isDone();
        assertThat(bench.log).hasSize(1);
    }

    @Test
    void anAnswerGivenAfterItsPolicyWasWithdrawnIsNotObeyed() {
        bench = new Bench(Runnable::run);
        bench.putInForce(Policy.of((AliasResolutionPolicy) request -> {
            bench.loop.execute(() -> bench.door.putInForce(Policy.of(resolving("deny"))));
            return Decision.allow();
        }));

        assertThat(ask()).containsExactly(Verdict.DENY);
    }

    @Test
    void asksAgainWhenTheSiteChangesButNotForEver() {
        bench.putInForce(Policy.of(resolving("allow")));
        AtomicInteger asked = new AtomicInteger();
        List<Verdict> answers = bench.ask(() -> {
            asked.incrementAndGet();
            return Bench.resolution(false);
        });

        while (!bench.threads.isEmpty() && asked.get() < 100) {
            bench.site = Bench.site();
            bench.runOnePolicy();
        }

        assertThat(asked).hasValue(4);
        assertThat(answers).containsExactly(Verdict.ALLOW);
        assertThat(bench.changes).as("the stale answer is reviewed").isEqualTo(2);
    }

    @Test
    void questionsWaitForAPolicyThatIsAway() {
        bench.putInForce(List.of(AWAY));
        List<Verdict> tooEarly = ask();
        bench.pass(DEADLINE);
        List<Verdict> inTime = ask();

        bench.putInForce(Policy.of(resolving("allow")));
        bench.runPolicies();

        assertThat(tooEarly).containsExactly(Verdict.DENY);
        assertThat(inTime).containsExactly(Verdict.ALLOW);
    }

    @Test
    void announcesOnlyChangesThatCouldAlterAnAnswer() {
        Policy live = policy(LIVE, "allow");
        bench.putInForce(List.of(live));
        bench.putInForce(List.of(live, policy(SHADOW, "deny")));
        bench.putInForce(List.of(AWAY));
        assertThat(bench.changes).isOne();

        bench.putInForce(List.of(policy(LIVE, "deny")));
        bench.putInForce(List.of());
        assertThat(bench.changes).isEqualTo(3);
    }

    @Test
    void aShadowIsNeitherObeyedNorWaitedFor() {
        bench.putInForce(List.of(policy(LIVE, "deny"), policy(SHADOW, "allow")));
        List<Verdict> answers = ask();

        bench.runOnePolicy();
        assertThat(answers).containsExactly(Verdict.DENY);
        bench.runPolicies();
        assertThat(bench.log.get(0).shadowOutcome()).isEqualTo(Verdict.ALLOW);

        bench.putInForce(List.of(policy(SHADOW, "deny")));
        assertThat(ask()).containsExactly(Verdict.ABSTAIN);
    }

    @Test
    void explainsWithoutLogging() {
        bench.putInForce(Policy.of(resolving("deny"), resolving("allow")));

        var minutes = bench.loop
                .call(() -> bench.door.explain(Bench.resolution(false)))
                .toCompletableFuture();
        bench.runPolicies();

        assertThat(minutes.getNow(null).opinions())
                .extracting(Opinion::kind)
                .containsExactly(Opinion.Kind.DENY, Opinion.Kind.ALLOW);
        assertThat(bench.log).isEmpty();
    }

    @Test
    void aHungPolicyHoldsFewThreadsAndStarvesNoOther() {
        ExecutorService threads = Executors.newFixedThreadPool(17);
        Semaphore never = new Semaphore(0);
        bench = new Bench(threads);
        AliasResolutionPolicy hung = request -> {
            never.acquireUninterruptibly();
            return Decision.allow();
        };
        bench.putInForce(Policy.of(hung, (RingingPolicy) request -> Optional.of(List.of(Bench.BEN))));
        try {
            List<List<Verdict>> stuck = Stream.generate(this::ask).limit(500).toList();
            List<Optional<List<UserId>>> ringing = bench.ask(Bench::ringing);

            await().pollInSameThread().atMost(Duration.ofMinutes(1)).until(() -> {
                bench.pass(Duration.ZERO);
                return !ringing.isEmpty();
            });
            bench.pass(DEADLINE);

            assertThat(ringing).containsExactly(Optional.of(List.of(Bench.BEN)));
            assertThat(stuck).containsOnly(List.of(Verdict.DENY));
        } finally {
            never.release(500);
            threads.shutdown();
        }
    }

    private List<Verdict> ask() {
        return bench.ask(() -> Bench.resolution(false));
    }

    private static Policy policy(Origin origin, String behaviour) {
        return new Policy(Point.ALIAS_RESOLUTION, origin, 0, Optional.of(resolving(behaviour)));
    }
}
