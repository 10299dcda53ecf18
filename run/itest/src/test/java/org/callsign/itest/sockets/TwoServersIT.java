package org.callsign.itest.sockets;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.client.AmrFrame;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.client.ClientEndpoint;
import org.callsign.client.FloorStatus;
import org.callsign.codec.McpttInfo;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Group calls over sockets, on two real servers that are peers. Clients prove themselves by digest. */
class TwoServersIT {
    private static final String ANN = "sip:ann@example.org";
    private static final String BEN = "sip:ben@example.org";
    private static final String CAT = "sip:cat@example.org";
    private static final String DAN = "sip:dan@south.example.org";
    private static final String EVE = "sip:eve@south.example.org";
    private static final GroupId LOCAL = GroupId.of("sip:local@example.org");
    private static final GroupId JOINT = GroupId.of("sip:joint@example.org");
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final GroupId MEDICS = GroupId.of("sip:medics@south.example.org");
    private static final GroupId INCIDENT = GroupId.of("sip:incident@example.org");
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");
    private static final AliasId DOCTOR = AliasId.of("sip:doctor@south.example.org");

    private static final String SERVER = """
            domain: %1$s
            sip: {listen: ["udp:127.0.0.1:${sip}", "tcp:127.0.0.1:${sip}"]}
            admin: {listen: "127.0.0.1:${admin}"}
            media: {ports: %2$s}
            policy: {deadline: 30s}
            peers:
              - address: "udp:127.0.0.1:%4$d"
                participating: sip:participating@%3$s
                controlling: sip:controlling@%3$s
                serves: ["sip:*@%3$s"]
            """;
    private static final String NORTH = """
            users:
              - {id: "sip:ann@example.org", password: ann-secret}
              - {id: "sip:ben@example.org", password: ben-secret}
              - {id: "sip:cat@example.org", password: cat-secret}
            aliases:
              - {id: "sip:chief@example.org", users: ["sip:ann@example.org"]}
            groups:
              - id: sip:local@example.org
                members: [sip:ann@example.org, sip:ben@example.org, {id: "sip:cat@example.org", recvonly: true}]
              - id: sip:joint@example.org
                members: [sip:ann@example.org, sip:ben@example.org, sip:dan@south.example.org, sip:eve@south.example.org]
              - id: sip:fire@example.org
                members: [sip:ann@example.org, sip:ben@example.org]
            """;
    private static final String SOUTH = """
            users:
              - {id: "sip:dan@south.example.org", password: dan-secret}
              - {id: "sip:eve@south.example.org", password: eve-secret}
            aliases:
              - {id: "sip:doctor@south.example.org", users: ["sip:dan@south.example.org"]}
            groups:
              - id: sip:medics@south.example.org
                members: [sip:dan@south.example.org, sip:eve@south.example.org]
            """;
    private static final String REGROUPING = """
              - id: sip:incident@example.org
                constituents: [sip:fire@example.org, sip:medics@south.example.org]
            """;

    private static final TestHome NORTH_HOME = TestHome.create("");
    private static final TestHome SOUTH_HOME = TestHome.create("");
    private static final List<CallsignProcess> SERVERS = new ArrayList<>();

    private final Endpoint north = TestClients.address("udp", NORTH_HOME);
    private final Endpoint south = TestClients.address("udp", SOUTH_HOME);
    private final TestClients clients = new TestClients();

    @BeforeAll
    static void start() throws IOException {
        NORTH_HOME.writeSite(SERVER.formatted("example.org", "30000-30999", "south.example.org", SOUTH_HOME.port("sip"))
                + NORTH
                + REGROUPING);
        SOUTH_HOME.writeSite(SERVER.formatted("south.example.org", "31000-31999", "example.org", NORTH_HOME.port("sip"))
                + SOUTH
                + REGROUPING);
        SERVERS.add(CallsignProcess.run("start", NORTH_HOME.path()));
        SERVERS.add(CallsignProcess.run("start", SOUTH_HOME.path()));
        SERVERS.forEach(CallsignProcess::awaitReady);
    }

    @AfterAll
    static void stop() {
        SERVERS.forEach(CallsignProcess::close);
        SERVERS.forEach(server -> assertThat(server.output()).doesNotContain(" ERROR "));
    }

    @AfterEach
    void logOff() {
        clients.close();
    }

    @Test
    void theFloorDecidesWhoIsHeardOnOneServer() throws IOException {
        PcapWriter pcapWriter = new PcapWriter();
        ClientEndpoint shared = clients.station(north);
        shared.listen(pcapWriter);
        List<Client> members = Stream.of(ANN, BEN, CAT)
                .map(id -> clients.logOn(shared, TestClients.account(id)))
                .toList();
        members.forEach(member -> member.affiliate(LOCAL).join());
        members.get(0).activate(CHIEF).join();
        Call ann = members.get(0).call(CallRequest.prearranged(LOCAL).as(CHIEF).with(CallRequest.FloorUse.AT_ONCE));
        Call ben = TestClients.answered(members.get(1));
        Call cat = TestClients.answered(members.get(2));

        ann.floor().when(FloorStatus::granted).join();
        assertThat(ben.floor()
                        .when(floor -> floor.takenBy(UserId.of(ANN)))
                        .join()
                        .alias())
                .contains(CHIEF);
        cat.floor().when(floor -> floor.takenBy(UserId.of(ANN))).join();
        assertThat(TestClients.refusal(cat.press())).endsWith("receive only");
        talkOver(cat, ann, ben, cat);
        assertThat(ben.press().join().position()).isEqualTo(1);
        ann.release().join();
        ben.floor().when(FloorStatus::granted).join();
        TestClients.talk(ben, ann, cat);
        TestClients.talk(ann, ben, cat);

        pcapWriter.save(Path.of("target/group-call.pcap"));
    }

    @Test
    void eachListenerHearsTheTalkerAloneAcrossTwoServers() throws IOException {
        Client annsClient = clients.logOn(north, ANN, JOINT);
        Client bensClient = clients.logOn(TestClients.address("tcp", NORTH_HOME), BEN, JOINT);
        Client evesClient = clients.logOn(TestClients.address("tcp", SOUTH_HOME), EVE, JOINT);
        Call dan = clients.logOn(south, DAN, JOINT)
                .call(CallRequest.prearranged(JOINT))
                .connected()
                .join();
        Call ann = TestClients.answered(annsClient);
        Call ben = TestClients.answered(bensClient);
        Call eve = TestClients.answered(evesClient);

        takeTheFloor(dan, ann, ben, eve);
        talkOver(eve, dan, ann, ben, eve);
        TestClients.talk(dan, ann, ben, eve);
        takeTheFloor(ann, ben, dan, eve);
        talkOver(dan, ann, ben, dan, eve);
        TestClients.talk(ann, ben, dan, eve);
    }

    @Test
    void aCallToAnAliasOnAPeerReachesItsHolder() throws IOException {
        Client holder = clients.logOn(south, DAN);
        holder.activate(DOCTOR).join();
        Call caller = clients.logOn(north, ANN).call(CallRequest.firstToAnswer(DOCTOR));
        Call callee = TestClients.answered(holder);

        TestClients.talk(caller.connected().join(), callee);
        TestClients.talk(callee, caller);
    }

    @Test
    void anAlertReachesTheMembersOnBothServers() throws IOException {
        List<Client> others = List.of(clients.logOn(north, ANN, JOINT), clients.logOn(south, EVE, JOINT));
        Client dan = clients.logOn(south, DAN, JOINT);

        for (boolean raised : List.of(true, false)) {
            dan.alert(JOINT, raised).join();
            for (Client other : others) {
                McpttInfo alert = other.messages().next().join();
                assertThat(alert.get(McpttInfo.ALERT_IND)).contains(raised);
                assertThat(alert.get(McpttInfo.CALLING_USER_ID)).contains(UserId.of(DAN));
            }
            assertThat(dan.messages().next().join().is(McpttInfo.ALERT_IND_RCVD))
                    .isTrue();
        }
    }

    @Test
    void aSubscriberOnEachServerSeesTheWholeRosterOfATemporaryGroupChange() throws IOException {
        Client annsClient = clients.logOn(north, ANN, FIRE);
        Client dansClient = clients.logOn(south, DAN, MEDICS);
        Client evesClient = clients.logOn(south, EVE, MEDICS);
        annsClient.activate(CHIEF).join();
        dansClient.activate(DOCTOR).join();
        Call ann = annsClient
                .call(CallRequest.prearranged(INCIDENT).through(FIRE).as(CHIEF))
                .connected()
                .join();
        Call dan = TestClients.answered(dansClient);
        Call eve = TestClients.answered(evesClient);
        List<Call> subscribers = List.of(ann, eve);
        subscribers.forEach(call -> call.followRoster().join());
        awaitRoster(subscribers, ANN + " as " + CHIEF, DAN, EVE);

        dan.hangUp().join();
        awaitRoster(subscribers, ANN + " as " + CHIEF, EVE);

        dan = dansClient
                .call(CallRequest.prearranged(INCIDENT).through(MEDICS).as(DOCTOR))
                .connected()
                .join();
        Call ben = TestClients.answered(clients.logOn(north, BEN, FIRE));
        awaitRoster(subscribers, ANN + " as " + CHIEF, BEN, DAN + " as " + DOCTOR, EVE);
        TestClients.talk(dan, ann, ben, eve);
        TestClients.talk(ben, ann, dan, eve);

        ben.hangUp().join();
        awaitRoster(subscribers, ANN + " as " + CHIEF, DAN + " as " + DOCTOR, EVE);
    }

    @Test
    void theTerminalClientPlaysAFileAndSavesWhatItHears(@TempDir Path folder) throws Exception {
        List<AmrFrame> question = AmrFrame.noise(10, new Random());
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(AmrFrame.fileHeader());
        question.forEach(frame -> file.writeBytes(frame.stored()));
        Files.write(folder.resolve("a question.awb"), file.toByteArray());
        Client bensClient = clients.logOn(north, BEN, LOCAL);

        try (CallsignProcess ann = CallsignProcess.run("client", "ann", "--home", NORTH_HOME.path())) {
            ann.type("affiliate local", "activate chief", "call local --as chief", "roster");
            ann.type("record '" + folder + "/reply.awb'", "play '" + folder + "/a question.awb'");
            Call ben = TestClients.answered(bensClient);
            assertThat(question.stream()
                            .flatMap(each -> ben
                                    .packing()
                                    .unpack(ben.heard().next().join().payload())
                                    .stream()))
                    .containsExactlyElementsOf(question);
            ben.floor().when(FloorStatus::idle).join();
            List<AmrFrame> reply = AmrFrame.noise(10, new Random());
            ben.press().thenCompose(granted -> ben.play(reply)).join();
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .untilAsserted(() -> assertThat(AmrFrame.readFile(Files.readAllBytes(folder.resolve("reply.awb"))))
                            .isEqualTo(reply));
            ann.awaitOutput("ben has the floor", 1).type("hangup", "press", "status");

            assertThat(ann.awaitExit(1))
                    .contains("Groups: local (affiliated)", "ann as chief", "Played 0.20 s of 0.20 s", "Saved 0.20 s")
                    .contains("! no call is connected", "Logged off.")
                    .doesNotContain(ANN + " at ");
        }
    }

    private static void takeTheFloor(Call talker, Call... listeners) {
        talker.press().join();
        Stream.of(listeners)
                .forEach(call ->
                        call.floor().when(floor -> floor.talker().isPresent()).join());
    }

    /** Someone sends without the floor, and is told to stop. The listeners hear the talker, and nothing before. */
    private static void talkOver(Call intruder, Call talker, Call... listeners) {
        CompletableFuture<FloorStatus> revoked =
                intruder.floor().when(floor -> floor.status() == FloorStatus.Status.RELEASING);
        // A former talker's late packets are forgiven for a moment.
        await().pollDelay(Duration.ZERO).atMost(Duration.ofMinutes(1)).until(() -> {
            intruder.send(new byte[] {1, 2, 3});
            return revoked.isDone();
        });
        revoked.join();
        intruder.floor()
                .when(floor -> floor.status() == FloorStatus.Status.TAKEN)
                .join();
        TestClients.hear(TestClients.say(talker), listeners);
    }

    private static void awaitRoster(List<Call> subscribers, String... users) {
        subscribers.forEach(call -> call.roster()
                .when(roster -> roster.entrySet().stream()
                        .map(user -> user.getKey()
                                + user.getValue().map(alias -> " as " + alias).orElse(""))
                        .collect(toSet())
                        .equals(Set.of(users)))
                .join());
    }
}
