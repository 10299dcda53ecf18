package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import org.callsign.launcher.bench.AffiliationChanges;
import org.callsign.launcher.bench.BenchmarkClientSetup;
import org.callsign.launcher.bench.BenchmarkSite;
import org.callsign.launcher.bench.LoadDriver;
import org.callsign.launcher.bench.LoadGenerator;
import org.callsign.launcher.bench.LoadStatistics;
import org.junit.jupiter.api.Test;

/** {@code kill -9} under load. {@code -Dkills=20} says how often. */
class KillIT {
    private static final int USERS = 200;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Test
    void everyAcknowledgedChangeRegistrationTagAndSubscriptionSurvives() throws IOException {
        TestHome home =
                TestHome.create(TestHome.SERVER + BenchmarkSite.of(USERS).entries());
        CallsignProcess server = CallsignProcess.serve(home);
        try (LoadDriver driver = new LoadDriver(home.port("sip"))) {
            AffiliationChanges changes = new AffiliationChanges(driver, USERS, true);
            BenchmarkClientSetup.logOn(driver, USERS);
            changes.prepare();
            for (int kill = Integer.getInteger("kills", 2); kill > 0; kill--) {
                int moment = USERS + new Random().nextInt(USERS);
                LoadStatistics load = LoadGenerator.inFlight(changes, 32, any -> true);
                driver.runUntil(() -> load.completed() >= moment, PATIENCE);

                server.kill();
                driver.drain();
                server = CallsignProcess.serve(home);

                assertThat(changes.lostAfterCrash(PATIENCE)).isEmpty();
            }
        } finally {
            server.close();
        }
    }
}
