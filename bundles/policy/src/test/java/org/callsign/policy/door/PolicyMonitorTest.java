package org.callsign.policy.door;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.policy.door.Bench.DEADLINE;
import static org.callsign.policy.door.Bench.resolving;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;
import org.callsign.ports.policy.DecisionCount;
import org.junit.jupiter.api.Test;

class PolicyMonitorTest {
    private final Bench bench = new Bench();
    private final AtomicReference<String> behaviour = new AtomicReference<>("throw");
    private final AliasResolutionPolicy policy =
            request -> resolving(behaviour.get()).decide(request);

    @Test
    void aPolicyThatKeepsFailingIsAFaultUntilItAnswers() {
        bench.putInForce(Policy.of(policy));
        ask(3);
        assertThat(lastingFaults()).singleElement().satisfies(fault -> {
            assertThat(fault.cause()).isEqualTo("policy_failed");
            assertThat(fault.message()).contains("alias-resolution", "NoClassDefFoundError");
        });
        assertThat(bench.door.monitor().failing()).hasSize(1);

        behaviour.set("deny");
        ask(1);

        assertThat(lastingFaults()).isEmpty();
        assertThat(bench.door.monitor().failing()).isEmpty();
    }

    @Test
    void aPolicyThatHangsIsAFaultUntilItIsReplaced() {
        bench.putInForce(Policy.of(resolving("allow")));
        for (int i = 0; i < 3; i++) {
            bench.ask(() -> Bench.resolution(false));
        }
        bench.pass(DEADLINE);
        assertThat(lastingFaults()).singleElement().asString().contains("did not answer within 100 ms");

        bench.putInForce(Policy.of(resolving("allow")));

        assertThat(lastingFaults()).isEmpty();
    }

    @Test
    void oneFailureShowsForAWhile() {
        bench.putInForce(Policy.of(policy));
        ask(1);

        assertThat(bench.loop.faults().current()).hasSize(1);
        assertThat(lastingFaults()).isEmpty();
    }

    @Test
    void aFailingShadowIsShownButIsNoFault() {
        Origin shadow = new Origin("Rule", "rules", "2.0.0", true);
        bench.putInForce(List.of(new Policy(Point.ALIAS_RESOLUTION, shadow, 0, Optional.of(policy))));
        ask(3);

        assertThat(bench.door.monitor().failing()).hasSize(1);
        assertThat(bench.loop.faults().current()).isEmpty();
    }

    @Test
    void countsDecisionsByPointAndOutcome() {
        bench.putInForce(Policy.of(policy, (RingingPolicy) request -> Optional.empty()));
        ask(2);
        behaviour.set("deny");
        ask(1);
        bench.ask(Bench::ringing);
        bench.loop.run(() -> bench.door.explain(Bench.ringing()));
        bench.runPolicies();

        assertThat(bench.door.monitor().decisionCounts())
                .containsExactly(
                        new DecisionCount("alias-resolution", "deny", 1),
                        new DecisionCount("alias-resolution", "failed", 2),
                        new DecisionCount("ringing", "default", 1));
    }

    private void ask(int times) {
        for (int i = 0; i < times; i++) {
            bench.ask(() -> Bench.resolution(false));
            bench.runPolicies();
        }
    }

    private List<Fault> lastingFaults() {
        bench.pass(Faults.REFUSAL_SHOWN_FOR.multipliedBy(2));
        return bench.loop.faults().current();
    }
}
