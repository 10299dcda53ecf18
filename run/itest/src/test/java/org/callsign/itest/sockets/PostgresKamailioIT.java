package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.Home;
import org.callsign.itest.Postgres;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Two nodes with SIP addresses of their own, and clients that know only Kamailio. */
@EnabledIfEnvironmentVariable(named = Postgres.URL, matches = ".+")
@Timeout(180)
class PostgresKamailioIT {
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    @Test
    void theCoreFollowsTheNodeInCharge() throws Exception {
        Postgres database = new Postgres();
        Home one = database.newNode(Kamailio.SITE);
        Home other = database.newNode(Kamailio.SITE + "media: {address: 127.0.0.3}\n");
        try (CallsignProcess first = CallsignProcess.serve(one);
                CallsignProcess second = Postgres.standby(other);
                Kamailio core = new Kamailio(one, other)) {
            core.awaitUp(one);
            try (Crew crew = new Crew()) {
                Client ann = crew.logOn(core.address("udp"), "sip:ann@example.org", FIRE);
                Client ben = crew.logOn(core.address("tcp"), "sip:ben@example.org", FIRE);
                Call anns = ann.call(CallRequest.prearranged(FIRE));
                Call bens = Crew.answered(ben);
                anns.connected().join();
                anns.followRoster().join();
                anns.roster().when(roster -> roster.size() == 2).join();
                Crew.talk(anns, bens);
                // A call is stored just after its set-up.
                await().until(() -> database.holds(bens.session().orElseThrow().toString()));

                first.kill();
                // Kamailio has not noticed yet, and sends this to the dead node first.
                ben.activate(CHIEF).join();

                Crew.talk(anns, bens);
                Crew.talk(bens, anns);
                Crew.answered(crew.logOn(core.address("udp"), "sip:cat@example.org", FIRE));
                anns.roster().when(roster -> roster.size() == 3).join();
            }

            assertThat(second.stop()).doesNotContain("ERROR");
            core.awaitDown(other);
            try (Crew crew = new Crew()) {
                Client dan = crew.station(core.address("udp")).client(Crew.account("sip:dan@example.org"));
                assertThat(Crew.refusal(dan.logOn())).startsWith("503");
            }
        }
    }
}
