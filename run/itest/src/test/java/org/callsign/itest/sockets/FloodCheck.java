package org.callsign.itest.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.Distribution;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A server with a heap of 256 MB, which exits if that runs out, serves through a bounded flood on loopback. */
class FloodCheck {
    private static final int DATAGRAMS = 120_000;
    private static final int SOURCES = 200;
    private static final int CONNECTIONS = 3000;
    private static final String XML = "Content-Type: application/pidf+xml";
    private static final String NESTED = "<a>".repeat(20_000);
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    @Test
    @Timeout(300)
    void theServerGoesOnServing() throws Exception {
        // Nobody talks in the call, and the flood may outlast the usual T4.
        TestHome home = TestHome.create(TestHome.SERVER + "service: {hang-time: 10m}\n" + TestHome.EXAMPLE);
        ProcessBuilder command = new ProcessBuilder(
                Distribution.ROOT.resolve("bin/callsign").toString(),
                "start",
                home.path().toString());
        command.environment().put("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1");
        List<AutoCloseable> held = new ArrayList<>();
        try (CallsignProcess server = new CallsignProcess(command).awaitReady();
                TestClients clients = new TestClients();
                RawSipSocket probe = new RawSipSocket("127.0.0.1", home)) {
            Client ann = clients.logOn(TestClients.address("tcp", home), "sip:ann@example.org");
            Client dan = clients.logOn(TestClients.address("udp", home), "sip:dan@example.org");
            ann.activate(CHIEF).join();
            Call before = dan.call(CallRequest.privateCall(CHIEF)).connected().join();

            datagrams(home, probe, held);
            connections(home, held);

            before.refresh().join();
            before.hangUp().join();
            org.awaitility.Awaitility.await()
                    .atMost(Duration.ofSeconds(60))
                    .until(() -> probe.ask(RawSipSocket.request("REGISTER", "Expires: 0"))
                            .startsWith("SIP/2.0 200"));
            Client ben = clients.logOn(TestClients.address("tcp", home), "sip:ben@example.org");
            dan.call(CallRequest.privateCall(ben.account().user())).connected().join();
            assertThat(server.output()).doesNotContain("ERROR", "OutOfMemoryError");
            assertThat(home.get("/metrics"))
                    .containsPattern(counted("unauthenticated"))
                    .containsPattern(counted("too_large"))
                    .containsPattern(counted("malformed"));
            home.get("/metrics")
                    .lines()
                    .filter(line -> line.startsWith("callsign_sip_turned"))
                    .forEach(System.out::println);
        } finally {
            for (AutoCloseable socket : held) {
                socket.close();
            }
        }
    }

    private static String counted(String cause) {
        return "turned_away_total\\{cause=\"" + cause + "\"} [1-9]";
    }

    /** From many addresses, so that the rate of each does not stop it. */
    private static void datagrams(TestHome home, RawSipSocket probe, List<AutoCloseable> held) throws IOException {
        for (int source = 1; source <= SOURCES; source++) {
            RawSipSocket stranger = new RawSipSocket("127.0.3." + source, home);
            held.add(stranger);
            for (int i = 0; i < DATAGRAMS / SOURCES; i++) {
                stranger.send(
                        switch (i % 60) {
                            case 0 -> RawSipSocket.request("PUBLISH", "Event: presence", XML) + NESTED;
                            case 1 -> inDialog("INFO", XML) + NESTED;
                            case 2 -> RawSipSocket.request("INVITE", "A: b\r\n".repeat(5000) + "A: b");
                            case 3 -> "not SIP at all";
                            default ->
                                i % 3 == 0
                                        ? inDialog("INVITE")
                                        : RawSipSocket.request(i % 3 == 1 ? "INVITE" : "REGISTER");
                        });
            }
            if (source % 5 == 0) {
                assertThat(probe.ask(RawSipSocket.request("OPTIONS"))).startsWith("SIP/2.0 200");
            }
        }
    }

    private static String inDialog(String method, String... headers) {
        return RawSipSocket.request(method, headers).replace("org>\r\nContact", "org>;tag=c.1\r\nContact");
    }

    /** Most stop just short of the end of the largest message, and stay. */
    private static void connections(TestHome home, List<AutoCloseable> held) throws IOException {
        for (int i = 0; i < CONNECTIONS; i++) {
            Socket socket =
                    new Socket("127.0.0.1", home.port("sip"), InetAddress.getByName("127.0.4." + (1 + i % SOURCES)), 0);
            held.add(socket);
            String length = "Content-Length: " + (i % 10 == 0 ? 2_000_000_000 : NESTED.length() + 1);
            socket.getOutputStream()
                    .write((RawSipSocket.request("PUBLISH", "Event: presence", XML, length) + NESTED).getBytes(UTF_8));
        }
    }
}
