package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.callsign.itest.TestPostgres;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Two nodes with SIP addresses of their own, and clients that know only Kamailio. */
@EnabledIfEnvironmentVariable(named = TestPostgres.URL, matches = ".+")
@Timeout(180)
class PostgresKamailioIT {
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    @Test
    void theCoreFollowsTheNodeInCharge() throws Exception {
        TestPostgres database = new TestPostgres();
        TestHome one = database.newNode(Kamailio.SITE);
        TestHome other = database.newNode(Kamailio.SITE + "media: {address: 127.0.0.3}\n");
        try (CallsignProcess first = CallsignProcess.serve(one);
                CallsignProcess second = TestPostgres.standby(other);
                Kamailio core = new Kamailio(one, other)) {
            core.awaitUp(one);
            try (TestClients clients = new TestClients()) {
                Client ann = clients.logOn(core.address("udp"), "sip:ann@example.org", FIRE);
                Client ben = clients.logOn(core.address("tcp"), "sip:ben@example.org", FIRE);
                Call anns = ann.call(CallRequest.prearranged(FIRE));
                Call bens = TestClients.answered(ben);
                anns.connected().join();
                anns.followRoster().join();
                anns.roster().when(roster -> roster.size() == 2).join();
                TestClients.talk(anns, bens);
                // A call is stored just after its set-up.
                await().until(() -> database.holds(bens.session().orElseThrow().toString()));

                first.kill();
                // Kamailio has not noticed yet, and sends this to the dead node first.
                ben.activate(CHIEF).join();

                TestClients.talk(anns, bens);
                TestClients.talk(bens, anns);
                TestClients.answered(clients.logOn(core.address("udp"), "sip:cat@example.org", FIRE));
                anns.roster().when(roster -> roster.size() == 3).join();
            }

            assertThat(second.stop()).doesNotContain("ERROR");
            core.awaitDown(other);
            try (TestClients clients = new TestClients()) {
                Client dan = clients.station(core.address("udp")).client(TestClients.account("sip:dan@example.org"));
                assertThat(TestClients.refusal(dan.logOn())).startsWith("503");
            }
        }
    }
}
