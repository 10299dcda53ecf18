package org.callsign.itest.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Two servers and their clients, which all know only one Kamailio with the shipped configuration. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KamailioPeersCheck {
    private static final UserId ANN = UserId.of("sip:ann@example.org");
    private static final UserId BEN = UserId.of("sip:ben@example.org");
    private static final UserId SAM = UserId.of("sip:sam@south.example.org");
    private static final UserId SOUTHERN_ANN = UserId.of("sip:ann@south.example.org");
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final GroupId MEDICS = GroupId.of("sip:medics@south.example.org");
    private static final GroupId JOINT = GroupId.of("sip:joint@south.example.org");
    private static final GroupId INCIDENT = GroupId.of("sip:incident@example.org");
    private static final AliasId DOCTOR = AliasId.of("sip:doctor@south.example.org");

    private static final String SITE = """
            domain: %1$s
            sip:
              listen: ["udp:127.0.0.1:${sip}", "tcp:127.0.0.1:${sip}"]
              trusted: [127.0.0.2]
              outbound-proxy: "udp:127.0.0.2:%3$d"
            admin: {listen: "127.0.0.1:${admin}"}
            media: {ports: %4$s}
            peers:
              - participating: sip:participating@%2$s
                controlling: sip:controlling@%2$s
                serves: ["sip:*@%2$s"]
            users:
              - id: sip:ann@example.org
              - id: sip:ben@example.org
              - id: sip:sam@south.example.org
              - id: sip:ann@south.example.org
            aliases:
              - {id: "sip:doctor@south.example.org", users: ["sip:sam@south.example.org"]}
            groups:
              - {id: "sip:fire@example.org", members: ["sip:ann@example.org", "sip:ben@example.org"]}
              - {id: "sip:medics@south.example.org", members: ["sip:sam@south.example.org", "sip:ann@south.example.org"]}
              - {id: "sip:joint@south.example.org", members: ["sip:ann@example.org", "sip:ann@south.example.org"]}
              - {id: "sip:incident@example.org", constituents: ["sip:fire@example.org", "sip:medics@south.example.org"]}
            """;

    private static TestHome south;
    private static Kamailio kamailio;
    private static List<CallsignProcess> servers;

    private final TestClients clients = new TestClients();

    @BeforeAll
    static void start() throws IOException {
        TestHome north = TestHome.create("");
        south = TestHome.create("");
        north.writeSite(SITE.formatted("example.org", "south.example.org", north.port("core"), "30000-34999"));
        south.writeSite(SITE.formatted("south.example.org", "example.org", north.port("core"), "35000-39999"));
        kamailio = new Kamailio(
                List.of(north),
                Optional.of(new Kamailio.OtherServer("south.example.org", south, List.of("sam", "ann"))));
        servers = List.of(CallsignProcess.run("start", north.path()), CallsignProcess.run("start", south.path()));
        servers.forEach(CallsignProcess::awaitReady);
        kamailio.awaitUp(north);
        kamailio.awaitUp(south);
    }

    @AfterAll
    static void stop() throws InterruptedException {
        try (Kamailio core = kamailio) {
            servers.forEach(CallsignProcess::close);
            servers.forEach(server -> assertThat(server.output()).doesNotContain("ERROR"));
        }
    }

    @AfterEach
    void logOff() {
        clients.close();
    }

    private Client logOn(String transport, UserId user, GroupId... groups) throws IOException {
        return clients.logOn(kamailio.address(transport), user.toString(), groups);
    }

    @Test
    void aUserAffiliatesToTheOtherServersGroupAndIsInvitedToItsCall() throws IOException {
        Client ann = logOn("udp", ANN, JOINT);
        Call caller = logOn("tcp", SOUTHERN_ANN, JOINT).call(CallRequest.prearranged(JOINT));
        Call anns = TestClients.answered(ann);
        TestClients.talk(caller.connected().join(), anns);

        anns.followRoster().join();
        awaitRoster(anns, Map.of(ANN, Optional.empty(), SOUTHERN_ANN, Optional.empty()));
        caller.hangUp().join();
        anns.state().when(Call.State.ENDED::equals).join();
    }

    @Test
    void aCallToTheOtherServersAliasReachesItsHolder() throws IOException {
        Client sam = logOn("udp", SAM);
        sam.activate(DOCTOR).join();
        Call caller = logOn("tcp", BEN).call(CallRequest.firstToAnswer(DOCTOR));
        Call callee = TestClients.answered(sam);
        TestClients.talk(caller.connected().join(), callee);
        TestClients.talk(callee, caller);

        callee.hangUp().join();
        caller.state().when(Call.State.ENDED::equals).join();
    }

    @Test
    void aSubscriberOnEachServerSeesTheWholeRosterOfATemporaryGroup() throws IOException {
        Client ann = logOn("udp", ANN, FIRE);
        Client ben = logOn("tcp", BEN, FIRE);
        Client sam = logOn("udp", SAM, MEDICS);
        Client southernAnn = logOn("tcp", SOUTHERN_ANN, MEDICS);
        sam.activate(DOCTOR).join();
        Call sams = sam.call(CallRequest.prearranged(INCIDENT).through(MEDICS).as(DOCTOR));
        Call anns = TestClients.answered(ann);
        Call bens = TestClients.answered(ben);
        Call southernAnns = TestClients.answered(southernAnn);
        TestClients.talk(sams.connected().join(), anns, bens, southernAnns);

        Optional<AliasId> none = Optional.empty();
        for (Call subscriber : List.of(anns, sams)) {
            subscriber.followRoster().join();
            awaitRoster(subscriber, Map.of(ANN, none, BEN, none, SAM, Optional.of(DOCTOR), SOUTHERN_ANN, none));
        }
        bens.hangUp().join();
        southernAnns.hangUp().join();
        for (Call subscriber : List.of(anns, sams)) {
            awaitRoster(subscriber, Map.of(ANN, none, SAM, Optional.of(DOCTOR)));
        }
    }

    @Test
    void aPasswordOfOneDomainIsNoGoodForANamesakeInTheOther() throws IOException {
        assertThat(kamailio.registerAnn("ann@south.example.org", "south.example.org", "ann-secret"))
                .startsWith("SIP/2.0 403");
    }

    @Test
    void aServerCannotSpeakForTheOthersUser() throws IOException {
        String request = RawSipSocket.request("MESSAGE", "P-Asserted-Identity: <" + ANN + ">", "Content-Length: 0")
                .replace("UDP 127.0.0.1:9", "TCP 127.0.0.1:" + south.port("sip"));
        try (Socket asSouth =
                new Socket(Kamailio.HOST, kamailio.address("tcp").port(), InetAddress.getByName("127.0.0.1"), 0)) {
            asSouth.getOutputStream().write(request.getBytes(UTF_8));
            assertThat(new BufferedReader(new InputStreamReader(asSouth.getInputStream(), UTF_8)).readLine())
                    .isEqualTo("SIP/2.0 403 Not Your Identity");
        }
    }

    private static void awaitRoster(Call subscriber, Map<UserId, Optional<AliasId>> roster) {
        subscriber.roster().when(roster::equals).join();
    }
}
