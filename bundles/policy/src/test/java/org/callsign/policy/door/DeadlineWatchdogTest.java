package org.callsign.policy.door;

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
        Bench bench = new Bench(threads);
        AtomicReference<String> state = new AtomicReference<>("idle");
        bench.putInForce(Policy.of((AliasResolutionPolicy) request -> {
            state.set("waiting");
            try {
                // What a view does.
                return bench.loop.call(Decision::allow);
            } finally {
                state.set("released");
            }
        }));
        try {
            List<Verdict> answers = bench.ask(() -> Bench.resolution(false));
            await().atMost(Duration.ofMinutes(1)).until(() -> state.get().equals("waiting"));

            bench.passWithTheLoopStuck(Bench.DEADLINE);
            bench.door.watchdog().sweep();

            await().atMost(Duration.ofMinutes(1)).until(() -> state.get().equals("released"));
            bench.pass(Duration.ZERO);
            assertThat(answers).containsExactly(Verdict.DENY);
            assertThat(bench.log.get(0).opinions().get(0).reason()).isEqualTo("did not answer within 100 ms");
        } finally {
            threads.shutdownNow();
        }
    }
}
