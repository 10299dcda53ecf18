package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The roster of a temporary group's call on two real servers. */
class RosterIT {
    private static final GroupId INCIDENT = GroupId.of("sip:incident@north.example");
    private static final GroupId POLICE = GroupId.of("sip:police@north.example");
    private static final GroupId FIRE = GroupId.of("sip:fire@south.example");
    private static final AliasId SERGEANT = AliasId.of("sip:sergeant@north.example");
    private static final AliasId CHIEF = AliasId.of("sip:chief@south.example");
    private static final UserId ANN = UserId.of("sip:ann@north.example");
    private static final UserId BEN = UserId.of("sip:ben@south.example");
    private static final UserId BOB = UserId.of("sip:bob@south.example");

    private static final String SITE = """
            domain: %1$s
            sip: {listen: ["udp:127.0.0.1:${sip}"]}
            media: {ports: %4$s}
            admin: {listen: "127.0.0.1:${admin}"}
            peers:
              - address: "udp:127.0.0.1:%3$d"
                participating: sip:participating@%2$s
                controlling: sip:controlling@%2$s
                serves: ["sip:*@%2$s"]
            users:
              - {id: "sip:ann@north.example", password: ann-secret}
              - {id: "sip:ben@south.example", password: ben-secret}
              - {id: "sip:bob@south.example", password: bob-secret}
            aliases:
              - {id: "sip:sergeant@north.example", users: ["sip:ann@north.example"]}
              - {id: "sip:chief@south.example", users: ["sip:bob@south.example"]}
            groups:
              - {id: "sip:police@north.example", members: ["sip:ann@north.example"]}
              - {id: "sip:fire@south.example", members: ["sip:ben@south.example", "sip:bob@south.example"]}
              - {id: "sip:incident@north.example", constituents: ["sip:police@north.example", "sip:fire@south.example"]}
            """;

    @Test
    @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aSubscriberOnEachServerSeesEveryoneComeAndGoWithTheirAliases() throws IOException {
        TestHome north = TestHome.create("");
        TestHome south = TestHome.create("");
        north.writeSite(SITE.formatted("north.example", "south.example", south.port("sip"), "30000-34999"));
        south.writeSite(SITE.formatted("south.example", "north.example", north.port("sip"), "35000-39999"));
        try (CallsignProcess one = CallsignProcess.run("start", north.path());
                CallsignProcess other = CallsignProcess.serve(south);
                TestClients clients = new TestClients()) {
            Stream.of(one, other).forEach(CallsignProcess::awaitReady);
            Client ann = clients.logOn(TestClients.address("udp", north), ANN.toString(), POLICE);
            Client ben = clients.logOn(TestClients.address("udp", south), BEN.toString(), FIRE);
            ann.activate(SERGEANT).join();
            Call anns =
                    ann.call(CallRequest.prearranged(INCIDENT).through(POLICE).as(SERGEANT));
            List<Call> watching =
                    List.of(TestClients.answered(ben), anns.connected().join());
            watching.forEach(call -> call.followRoster().join());
            Map<UserId, Optional<AliasId>> two = Map.of(ANN, Optional.of(SERGEANT), BEN, Optional.empty());
            assertAllSee(watching, two);

            Client bob = clients.logOn(TestClients.address("udp", south), BOB.toString());
            bob.activate(CHIEF).join();
            bob.affiliate(FIRE).join();
            Call bobs = bob.call(CallRequest.prearranged(INCIDENT).through(FIRE).as(CHIEF))
                    .connected()
                    .join();
            assertAllSee(watching, Map.of(ANN, Optional.of(SERGEANT), BEN, Optional.empty(), BOB, Optional.of(CHIEF)));

            bobs.hangUp().join();
            assertAllSee(watching, two);
        }
    }

    private static void assertAllSee(List<Call> calls, Map<UserId, Optional<AliasId>> roster) {
        await().atMost(Duration.ofSeconds(60))
                .untilAsserted(() -> assertThat(calls)
                        .extracting(call -> call.roster().get())
                        .containsOnly(roster));
    }
}
