package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.holders;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BOSS;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.SITE;
import static org.callsign.scenarios.presence.PresenceSites.with;

import java.time.Duration;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.AliasTakeOverPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;

/** Something changes while a request waits for a policy or a peer. Each moment of the wait is tried. */
class PresenceRaceTest {
    private static final int MOMENTS = 10;

    @InBothLayouts
    void aUserRemovedFromAnAliasDuringATakeOverDoesNotGetIt(ServerLayout layout) {
        for (int moment = 0; moment < MOMENTS; moment++) {
            Scenario s = new Scenario(layout, SITE);
            s.deploy((AliasTakeOverPolicy) request -> Decision.abstain());
            s.logOn(ANN).activate(CLERK);
            ScriptedClient cat = s.logOn(CAT);

            cat.post(cat.aliases(true, CLERK));
            s.pass(Duration.ofMillis(moment));
            s.edit(with("[\"sip:cat@b.org\", ", "["));

            assertThat(holders(s, CLERK)).as("after %d ms", moment).doesNotContain(CAT);
        }
    }

    @InBothLayouts
    void aSubscriptionThatCrossesALogOffDoesNotOutliveIt(ServerLayout layout) {
        for (int moment = 0; moment < MOMENTS; moment++) {
            Scenario s = new Scenario(layout, SITE);
            s.deploy((AffiliationAccessPolicy) request -> Decision.abstain());
            ScriptedClient boss = s.logOn(BOSS);

            boss.post(boss.affiliationStatus(CAT));
            s.pass(Duration.ofMillis(moment));
            boss.logOff();
            s.pass(Duration.ofMinutes(1));

            for (SimulatedServer server : s.servers()) {
                assertThat(server.disk.tables()).as("after %d ms", moment).isEmpty();
            }
        }
    }
}
