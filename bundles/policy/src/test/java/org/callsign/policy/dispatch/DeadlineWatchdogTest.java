package org.callsign.policy.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.ports.policy.Verdict;
import org.junit.jupiter.api.Test;

class DeadlineWatchdogTest {
    @Test
    void aPolicyThatWaitsForAStuckLoopIsReleasedAtItsDeadline() {
        ExecutorService threads = Executors.newCachedThreadPool();
        PolicyDispatcherFixture fixture = new PolicyDispatcherFixture(threads);
        AtomicReference<String> state = new AtomicReference<>("idle");
        fixture.putInForce(PolicyInstance.of((AliasResolutionPolicy) request -> {
            state.set("waiting");
            try {
                // What a view does.
                return fixture.loop.call(Decision::allow);
            } finally {
                state.set("released");
            }
        }));
        try {
            List<Verdict> answers = fixture.ask(() -> PolicyDispatcherFixture.resolution(false));
            await().atMost(Duration.ofMinutes(1)).until(() -> state.get().equals("waiting"));

            fixture.passWithTheLoopStuck(PolicyDispatcherFixture.DEADLINE);
            fixture.dispatcher.watchdog().sweep();

            await().atMost(Duration.ofMinutes(1)).until(() -> state.get().equals("released"));
            fixture.pass(Duration.ZERO);
            assertThat(answers).containsExactly(Verdict.DENY);
            assertThat(fixture.log.get(0).results().get(0).reason()).isEqualTo("did not answer within 100 ms");
        } finally {
            threads.shutdownNow();
        }
    }
}
