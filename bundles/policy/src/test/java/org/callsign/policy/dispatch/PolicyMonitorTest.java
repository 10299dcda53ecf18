package org.callsign.policy.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.DEADLINE;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.resolving;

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
    private final PolicyDispatcherFixture fixture = new PolicyDispatcherFixture();
    private final AtomicReference<String> behaviour = new AtomicReference<>("throw");
    private final AliasResolutionPolicy policy =
            request -> resolving(behaviour.get()).decide(request);

    @Test
    void aPolicyThatKeepsFailingIsAFaultUntilItAnswers() {
        fixture.putInForce(PolicyInstance.of(policy));
        ask(3);
        assertThat(lastingFaults()).singleElement().satisfies(fault -> {
            assertThat(fault.cause()).isEqualTo("policy_failed");
            assertThat(fault.message()).contains("alias-resolution", "NoClassDefFoundError");
        });
        assertThat(fixture.dispatcher.monitor().failing()).hasSize(1);

        behaviour.set("deny");
        ask(1);

        assertThat(lastingFaults()).isEmpty();
        assertThat(fixture.dispatcher.monitor().failing()).isEmpty();
    }

    @Test
    void aPolicyThatHangsIsAFaultUntilItIsReplaced() {
        fixture.putInForce(PolicyInstance.of(resolving("allow")));
        for (int i = 0; i < 3; i++) {
            fixture.ask(() -> PolicyDispatcherFixture.resolution(false));
        }
        fixture.pass(DEADLINE);
        assertThat(lastingFaults()).singleElement().asString().contains("did not answer within 100 ms");

        fixture.putInForce(PolicyInstance.of(resolving("allow")));

        assertThat(lastingFaults()).isEmpty();
    }

    @Test
    void oneFailureShowsForAWhile() {
        fixture.putInForce(PolicyInstance.of(policy));
        ask(1);

        assertThat(fixture.loop.faults().current()).hasSize(1);
        assertThat(lastingFaults()).isEmpty();
    }

    @Test
    void aFailingShadowIsShownButIsNoFault() {
        PolicyOrigin shadow = new PolicyOrigin("Rule", "rules", "2.0.0", true);
        fixture.putInForce(List.of(new PolicyInstance(PolicyPoint.ALIAS_RESOLUTION, shadow, 0, Optional.of(policy))));
        ask(3);

        assertThat(fixture.dispatcher.monitor().failing()).hasSize(1);
        assertThat(fixture.loop.faults().current()).isEmpty();
    }

    @Test
    void countsDecisionsByPointAndOutcome() {
        fixture.putInForce(PolicyInstance.of(policy, (RingingPolicy) request -> Optional.empty()));
        ask(2);
        behaviour.set("deny");
        ask(1);
        fixture.ask(PolicyDispatcherFixture::ringing);
        fixture.loop.run(() -> fixture.dispatcher.explain(PolicyDispatcherFixture.ringing()));
        fixture.runPolicies();

        assertThat(fixture.dispatcher.monitor().decisionCounts())
                .containsExactly(
                        new DecisionCount("alias-resolution", "deny", 1),
                        new DecisionCount("alias-resolution", "failed", 2),
                        new DecisionCount("ringing", "default", 1));
    }

    private void ask(int times) {
        for (int i = 0; i < times; i++) {
            fixture.ask(() -> PolicyDispatcherFixture.resolution(false));
            fixture.runPolicies();
        }
    }

    private List<Fault> lastingFaults() {
        fixture.pass(Faults.REFUSAL_SHOWN_FOR.multipliedBy(2));
        return fixture.loop.faults().current();
    }
}
