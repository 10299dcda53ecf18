package org.callsign.itest.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.itest.TestPostgres.LOST;
import static org.callsign.itest.TestPostgres.READY;
import static org.callsign.itest.TestPostgres.STANDING_BY;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.client.Account;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.callsign.itest.TestPostgres;
import org.callsign.launcher.bench.AffiliationChanges;
import org.callsign.launcher.bench.BenchmarkClientSetup;
import org.callsign.launcher.bench.BenchmarkSite;
import org.callsign.launcher.bench.LoadDriver;
import org.callsign.launcher.bench.LoadGenerator;
import org.callsign.launcher.bench.LoadStatistics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Nodes and their database fail beneath a load of affiliation changes, and a group call. */
@EnabledIfEnvironmentVariable(named = TestPostgres.URL, matches = ".+")
@Timeout(300)
class PostgresFailoverIT {
    private static final int USERS = 100;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** The load's users, and three more in a crew of their own. */
    private static final String ENTRIES =
            BenchmarkSite.of(USERS + 3).entries().replace("members:", "hang-timer: 10m, members:");

    private static final GroupId GROUP = GroupId.of("sip:g1-0@example.org");
    private static final GroupId OTHER_GROUP = GroupId.of("sip:g1-1@example.org");

    private final TestPostgres database = new TestPostgres();
    private final TestHome home = database.newNode(TestHome.SERVER + ENTRIES);
    private final LoadDriver driver = new LoadDriver(home.port("sip"));
    private final AffiliationChanges changes = new AffiliationChanges(driver, USERS, true);

    PostgresFailoverIT() throws IOException {}

    @AfterEach
    void closeDriver() throws IOException {
        driver.close();
    }

    private void prepareLoad() throws IOException {
        BenchmarkClientSetup.logOn(driver, USERS);
        changes.prepare();
    }

    /** Returns with changes in flight. */
    private LoadStatistics load() throws IOException {
        LoadStatistics load = LoadGenerator.inFlight(changes, 32, any -> true);
        driver.runUntil(() -> load.completed() >= USERS + new Random().nextInt(USERS), PATIENCE);
        return load;
    }

    private List<Client> logOn(TestClients crew) throws IOException {
        List<Client> clients = new ArrayList<>();
        for (int user = USERS; user < USERS + 3; user++) {
            clients.add(crew.logOn(
                    crew.station(TestClients.address("udp", home)), Account.of("sip:u" + user + "@example.org")));
            clients.get(user - USERS).affiliate(GROUP).join();
        }
        return clients;
    }

    private static Call[] groupCall(List<Client> clients, Urgency urgency) {
        Call caller = clients.get(0).call(CallRequest.prearranged(GROUP).with(urgency));
        Call[] calls = {caller, TestClients.answered(clients.get(1)), TestClients.answered(clients.get(2))};
        caller.connected().join();
        return calls;
    }

    private static void eachHearsTheOthers(Call[] calls) {
        Stream.of(calls).forEach(call -> call.refresh().join());
        TestClients.talk(calls[0], calls[1], calls[2]);
        TestClients.talk(calls[1], calls[2], calls[0]);
        TestClients.talk(calls[2], calls[0], calls[1]);
    }

    /** A node that takes over the SIP address, and has its media at another. */
    private TestHome nodeWithMediaAt(String address) {
        String server = TestHome.SERVER.replace("${sip}", Integer.toString(home.port("sip")));
        return database.newNode(server + "media: {address: " + address + "}\n" + ENTRIES);
    }

    @Test
    void aStandbyTakesOverFromANodeThatIsKilledAndFromOneThatIsStopped() throws Exception {
        try (CallsignProcess first = CallsignProcess.serve(home);
                CallsignProcess second = TestPostgres.standby(nodeWithMediaAt("127.0.0.2"));
                TestClients crew = new TestClients()) {
            prepareLoad();
            List<Client> clients = logOn(crew);
            Call[] calls = groupCall(clients, Urgency.NORMAL);
            calls[0].followRoster().join();
            eachHearsTheOthers(calls);
            load();

            first.kill();
            awaitTakeOver(second, "kill -9");
            eachHearsTheOthers(calls);

            try (CallsignProcess third = TestPostgres.standby(nodeWithMediaAt("127.0.0.3"));
                    crew) {
                load();
                second.signal("TERM");
                awaitTakeOver(third, "SIGTERM");
                second.awaitExit(0);
                eachHearsTheOthers(calls);

                calls[2].hangUp().join();
                assertThat(calls[0].roster().when(roster -> roster.size() == 2).join())
                        .doesNotContainKey(clients.get(2).account().user());
                assertThat(third.output()).doesNotContain("ERROR");
            }
        }
    }

    private void awaitTakeOver(CallsignProcess standby, String cause) throws IOException {
        long start = System.nanoTime();
        driver.drain();
        standby.awaitReady();
        long ready = System.nanoTime();
        assertThat(changes.lostAfterCrash(PATIENCE)).isEmpty();
        System.out.printf(
                "After %s the standby served in %.1f s, and had notified everyone in %.1f s%n",
                cause, (ready - start) / 1e9, (System.nanoTime() - start) / 1e9);
    }

    @Test
    void aNodeThatWasFrozenPastItsLeaseWritesAndAcknowledgesNothing() throws Exception {
        TestHome other = database.newNode(TestHome.SERVER + ENTRIES);
        try (CallsignProcess first = CallsignProcess.serve(home);
                CallsignProcess second = TestPostgres.standby(other);
                DatagramChannel latecomer = DatagramChannel.open().bind(new InetSocketAddress("127.0.0.1", 0))) {
            latecomer.configureBlocking(false);
            prepareLoad();
            load();

            first.signal("STOP");
            driver.drain();
            register(latecomer, home, "at-the-frozen-node");
            driver.turnTo(other.port("sip"));
            awaitTakeOver(second, "SIGSTOP");
            first.signal("CONT");
            first.awaitOutput(LOST, 1).awaitOutput(STANDING_BY, 1);

            ByteBuffer answer = ByteBuffer.allocate(4096);
            assertThat(latecomer.receive(answer))
                    .as("an answer from the resumed node")
                    .isNull();
            assertThat(database.holds("at-the-frozen-node")).isFalse();
            register(latecomer, other, "at-the-node-in-charge");
            await().atMost(PATIENCE).until(() -> latecomer.receive(answer) != null);
            assertThat(database.holds("at-the-node-in-charge")).isTrue();

            // Its old changes were waiting too. They would show now, as would anything left in its memory.
            load();
            second.stop();
            driver.drain();
            driver.turnTo(home.port("sip"));
            first.awaitOutput(READY, 2);
            assertThat(changes.lostAfterCrash(PATIENCE)).isEmpty();
        }
    }

    private static void register(DatagramChannel from, TestHome node, String name) throws IOException {
        String request = """
                REGISTER sip:example.org SIP/2.0
                Via: SIP/2.0/UDP 127.0.0.1:%1$d;branch=z9hG4bK%2$s
                Max-Forwards: 70
                From: <%3$s>;tag=1
                To: <%3$s>
                P-Asserted-Identity: <%3$s>
                Call-ID: %2$s
                CSeq: 1 REGISTER
                Contact: <sip:%2$s@127.0.0.1:%1$d>
                Content-Length: 0

                """.formatted(from.socket().getLocalPort(), name, "sip:u" + USERS + "@example.org");
        from.send(UTF_8.encode(request.replace("\n", "\r\n")), new InetSocketAddress("127.0.0.1", node.port("sip")));
    }

    @Test
    void withoutTheDatabaseALoneNodeRefusesChangesAndCarriesCallsUntilItIsBack() throws Exception {
        try (CallsignProcess node = CallsignProcess.serve(home)) {
            try (TestClients crew = new TestClients()) {
                prepareLoad();
                List<Client> clients = logOn(crew);
                Call[] calls = groupCall(clients, Urgency.NORMAL);
                LoadStatistics load = load();

                try (AutoCloseable outage = TestPostgres.outage()) {
                    driver.runUntil(() -> node.count("cannot commit") > 0, PATIENCE);
                    assertThat(TestClients.refusal(clients.get(0).affiliate(OTHER_GROUP)))
                            .startsWith("503");
                    await().during(Duration.ofSeconds(4)).atMost(PATIENCE).until(() -> node.count(LOST) == 0);
                    eachHearsTheOthers(calls);
                    Stream.of(calls).forEach(call -> call.hangUp().join());
                    calls = groupCall(clients, Urgency.EMERGENCY);
                    eachHearsTheOthers(calls);
                }

                long before = load.completed();
                driver.runUntil(() -> load.completed() >= before + USERS, PATIENCE);
                clients.get(0).affiliate(OTHER_GROUP).join();
                eachHearsTheOthers(calls);
            }
            assertThat(database.epoch()).isEqualTo(1);
            assertThat(node.stop()).doesNotContain("password");
        }
    }
}
