package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.callsign.api.view.CallView;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.scenarios.SimulatedStore;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** One damaged row, of any table and in any of its values, stops no feature and harms no other call. */
class DamagedRowsTest {
    private static final String FIRE = "sip:fire@a.org";
    private static final String TALK = "sip:talk@b.org";
    private static final String SITE = CallScenario.site(
            GroupScenario.fire(GroupScenario.ALL) + "  - {id: %s, type: chat, %s}".formatted(TALK, GroupScenario.ALL));

    private final Scenario s = new Scenario(ServerLayout.TWO_SERVERS, SITE);

    private void fillTheTables() {
        ScriptedCallClient ann = new ScriptedCallClient(s.logOn(CallScenario.ANN)).affiliated(FIRE, TALK);
        new ScriptedCallClient(s.logOn(CallScenario.AMY)).affiliated(FIRE).answersAtOnce();
        new ScriptedCallClient(s.logOn(CallScenario.BEN)).affiliated(FIRE);
        for (SipRequest invite :
                List.of(ann.groupCall(FIRE, ScriptedCallClient.ALERTING_EMERGENCY), ann.chatCall(TALK))) {
            assertThat(ann.watchRoster(ann.dial(invite)).outcome()).isEqualTo("200");
        }
        ann.dial(ann.privateCall(CallScenario.AMY, ScriptedCallClient.EMERGENCY));
        assertThat(s.a.disk.tables())
                .containsKeys(
                        "call-dialogs",
                        "call-invitations",
                        "call-bridges",
                        "call-identities",
                        "private-calls",
                        "group-calls",
                        "group-call-parties",
                        "group-emergencies",
                        "private-emergencies",
                        "emergency-alerts",
                        "roster-subscriptions",
                        "roster-relayed",
                        "roster-upstream");
    }

    @Test
    void theServerStartsWithItsOtherCalls() {
        fillTheTables();
        s.servers().forEach(SimulatedServer::crash);
        s.world.network.blocked = sent -> true;
        SimulatedStore whole = s.a.disk;
        List<String> failures = new ArrayList<>();

        for (RowDamage damage : RowDamage.all(whole)) {
            s.a.disk = new SimulatedStore();
            whole.tables().forEach((table, rows) -> rows.forEach((key, text) -> s.a.disk.put(table, key, text)));
            damage.applyTo(s.a.disk);
            try {
                s.a.restart();
                assertThat(s.a.service(CallView.class).calls())
                        .as("of the two calls")
                        .isNotEmpty();
            } catch (AssertionError | RuntimeException e) {
                failures.add(e + " after " + damage);
            }
        }

        assertThat(failures).isEmpty();
    }
}
