package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import org.callsign.launcher.bench.AffiliationChanges;
import org.callsign.launcher.bench.Clients;
import org.callsign.launcher.bench.Driver;
import org.callsign.launcher.bench.Load;
import org.callsign.launcher.bench.Population;
import org.callsign.launcher.bench.Tally;
import org.junit.jupiter.api.Test;

/** {@code kill -9} under load. {@code -Dkills=20} says how often. */
class KillIT {
    private static final int USERS = 200;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Test
    void everyAcknowledgedChangeRegistrationTagAndSubscriptionSurvives() throws IOException {
        Home home = Home.create(Home.SERVER + Population.of(USERS).entries());
        CallsignProcess server = CallsignProcess.serve(home);
        try (Driver driver = new Driver(home.port("sip"))) {
            AffiliationChanges changes = new AffiliationChanges(driver, USERS, true);
            Clients.logOn(driver, USERS);
            changes.prepare();
            for (int kill = Integer.getInteger("kills", 2); kill > 0; kill--) {
                int moment = USERS + new Random().nextInt(USERS);
                Tally load = Load.inFlight(changes, 32, any -> true);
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
