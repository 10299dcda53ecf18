package org.callsign.itest.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Driver;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.policy.PolicyStatus;
import org.callsign.ports.policy.Verdict;
import org.junit.Test;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.runtime.ServiceComponentRuntime;

public class FailingPolicyIT extends PolicyTestBase {
    @Test
    public void aBadReplacementLeavesTheOldPolicyInForceAfterARestartToo() throws Exception {
        byte[] whole = rule("allow").bytes();
        Map<String, byte[]> replacements = Map.of(
                "is not a whole jar", Arrays.copyOf(whole, whole.length / 2),
                "no bundle exports the package org.nowhere",
                        rule("allow").header("Import-Package", "org.nowhere").bytes(),
                "failed to activate: java.lang.IllegalStateException: told to fail",
                        rule("fail").bytes(),
                "needs the service java.sql.Driver",
                        rule("allow").needing(Driver.class).bytes(),
                "has no policy", rule("allow").without("Service-Component").bytes());
        deploy(rule("old"), "old");

        for (Map.Entry<String, byte[]> replacement : replacements.entrySet()) {
            deniesThroughout(() -> {
                copy(JAR, replacement.getValue());
                return awaitError(JAR, replacement.getKey());
            });
            restart();

            assertThat(reasons()).as(replacement.getKey()).containsExactly("old");
            assertThat(awaitError(JAR, replacement.getKey()).state()).isEqualTo(PolicyStatus.State.IN_FORCE);
        }
        assertThat(admin().rollback(JAR).error()).isEmpty();
        assertThat(ruleBundles()).hasSize(1);
    }

    @Test
    public void deletingTheJarRemovesThePolicyForGood() throws Exception {
        AtomicInteger changes = new AtomicInteger();
        deploy(rule("old"), "old");
        context.registerService(PolicyListener.class, changes::incrementAndGet, null);

        undeploy();

        assertThat(resolve(false)).isEqualTo(Verdict.ABSTAIN);
        assertThat(changes).hasValue(1);
        restart();
        assertThat(resolve(false)).isEqualTo(Verdict.ABSTAIN);
    }

    @Test
    public void aPolicyThatThrowsOrHangsDeniesAllButAnEmergency() throws Exception {
        copy(JAR, rule("throw").bytes());
        soon().until(() -> reasons().toString().contains("threw java.lang.IllegalStateException: told to throw"));
        assertThat(resolve(false)).isEqualTo(Verdict.DENY);
        assertThat(resolve(true)).isEqualTo(Verdict.ABSTAIN);
        resolve(false);
        assertThat(awaitError(JAR, "fails at alias-resolution: threw").state()).isEqualTo(PolicyStatus.State.FAILED);

        home().writeSite(site("150ms"));
        awaitDeadline(150);
        deploy(rule("hang"), "did not answer within 150 ms");
        assertThat(resolve(false)).isEqualTo(Verdict.DENY);
        assertThat(resolve(true)).isEqualTo(Verdict.ABSTAIN);

        home().writeSite(site());
        awaitDeadline(30_000);
    }

    @Test
    public void aPolicyThatCannotStartAgainDeniesUntilItCan() throws Exception {
        ServiceRegistration<?> needed = context.registerService(Comparable.class, "needed", null);
        deploy(rule("allow").needing(Comparable.class), "");
        needed.unregister();

        restart();
        assertThat(awaitError(JAR, "needs the service").state()).isEqualTo(PolicyStatus.State.FAILED);
        ExecutorService asker = Executors.newSingleThreadExecutor();
        var verdict = asker.submit(() -> resolve(false));
        asker.shutdown();
        needed = context.registerService(Comparable.class, "needed", null);

        assertThat(verdict.get()).isEqualTo(Verdict.ALLOW);
        needed.unregister();
    }

    private void awaitDeadline(long millis) {
        ServiceComponentRuntime runtime = service(ServiceComponentRuntime.class);
        soon().until(() -> runtime.getComponentDescriptionDTOs(callsignBundle("policy")).stream()
                .flatMap(component -> runtime.getComponentConfigurationDTOs(component).stream())
                .anyMatch(instance ->
                        String.valueOf(instance.properties.get("deadline")).equals(Long.toString(millis))));
    }
}
