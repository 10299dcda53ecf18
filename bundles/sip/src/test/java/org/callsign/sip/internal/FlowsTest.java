package org.callsign.sip.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.Far.ANN;
import static org.callsign.sip.internal.Far.request;
import static org.callsign.sip.internal.Rig.CORE;
import static org.callsign.sip.internal.Rig.soon;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.callsign.api.Uri;
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.SipCounters;
import org.callsign.sip.net.Limits;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowsTest {
    private static Rig listening(String... addresses) {
        return new Rig(Limits.DEFAULT, Optional.empty(), addresses);
    }

    private static Flow register(Rig rig, Far client) throws Exception {
        client.ask(request("REGISTER", DigestTest.answer(client.ask(request("REGISTER")), "secret", 1)));
        return rig.next().returnFlow();
    }

    @Test
    void aClientBehindNatIsKeptAliveAndReachedOnItsFlow() throws Exception {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Far udp = rig.udp("127.0.0.1");
                Far tcp = rig.tcp("127.0.0.1")) {
            udp.send("\r\n\r\n");
            tcp.send("\r\n\r\n");
            assertThat(tcp.stream.getInputStream().readNBytes(2)).asString().isEqualTo("\r\n");
            for (Far client : List.of(udp, tcp)) {
                CompletableFuture<Response> answer = rig.message(register(rig, client));
                client.accept();
                assertThat(answer.join().status()).isEqualTo(200);
            }
            assertThat(rig.transport.count(SipCounters.Cause.MALFORMED)).isZero();
        }
    }

    @Test
    void aClientWhoseConnectionHasGoneIsNotDialled() throws Exception {
        try (Rig rig = new Rig(Limits.DEFAULT);
                ServerSocket atItsPort = new ServerSocket()) {
            Flow flow;
            try (Far client = rig.tcp("127.0.0.1")) {
                flow = register(rig, client);
                client.stream.setSoLinger(true, 0);
            }
            soon(() -> rig.transport.connections() == 0);
            atItsPort.bind(new InetSocketAddress("127.0.0.1", flow.remote().port()));

            assertThat(rig.message(flow).join().status()).isEqualTo(503);
            assertThat(rig.transport.connections()).isZero();
        }
    }

    @Test
    void aCoreWhoseConnectionHasGoneIsReachedWhereItListens() throws Exception {
        try (Rig rig = new Rig(Limits.DEFAULT);
                ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(CORE))) {
            listener.setSoTimeout((int) Rig.PATIENCE.toMillis());
            try (Far core = rig.tcp(CORE)) {
                core.ask(request("REGISTER").replace("phone.invalid:9", "core.invalid:" + listener.getLocalPort()));
            }
            Flow flow = rig.next().returnFlow();
            soon(() -> rig.transport.connections() == 0);

            List<CompletableFuture<Response>> answers = List.of(rig.message(flow), rig.message(flow));
            try (Far again = new Far(listener.accept())) {
                again.accept();
                again.accept();
                assertThat(answers).allMatch(answer -> answer.join().success());
            }
        }
    }

    @Test
    void aPeerThatTakesNoConnectionFailsAtOnce() throws IOException {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress("127.0.0.1", 0));
            assertThat(rig.message(Flow.to(Endpoint.of("tcp:127.0.0.1:" + notListening.getLocalPort())))
                            .join()
                            .status())
                    .isEqualTo(503);
            assertThat(rig.transport.transactions()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "udp, 0.0.0.0, localhost, 127.0.0.1",
        "tcp, 0.0.0.0, localhost, 127.0.0.1",
        "udp, [::], 127.0.0.1, 127.0.0.1",
        "udp, [::1], [::1], [::1]",
        "tcp, [::], [::1], [::1]"
    })
    void peersTalkByNameOrAddressAndNeverNameAWildcard(String transport, String bound, String known, String contact)
            throws Exception {
        assumeTrue(!bound.contains(":") || NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null);
        try (Rig one = listening(transport + ":" + bound + ":0");
                Rig other = listening(transport + ":" + bound + ":0")) {
            other.peer(transport + ":" + known + ":" + one.port(0));
            Flow flow = Flow.to(Endpoint.of(transport + ":" + known + ":" + other.port(0)));

            soon(() -> one.message(flow).join().success());

            Incoming incoming = other.next();
            assertThat(incoming.sender()).isInstanceOf(Sender.Server.class);
            assertThat(incoming.isFrom(Flow.to(other.site.peers().get(0).address())))
                    .isTrue();
            assertThat(one.agent.contact(flow).toString().replace("0:0:0:0:0:0:0:1", "::1"))
                    .startsWith("sip:" + contact + ":" + one.port(0));
        }
    }

    @Test
    void transactionsAreToldApartByMoreThanTheirBranch() throws IOException {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Far one = rig.udp(CORE);
                Far other = rig.udp(CORE)) {
            for (String branch : List.of(";branch=z9hG4bKsame", ";branch=old", "")) {
                for (Far sender : List.of(one, other)) {
                    String register = request("REGISTER").replaceFirst(";branch=\\w+", branch);
                    assertThat(sender.ask(register))
                            .startsWith("SIP/2.0 200")
                            .contains("phone.invalid:9" + branch + ";rport=");
                }
            }
            assertThat(rig.handled).hasSize(6);
        }
    }

    @Test
    void messagesMaySplitAndJoinAnywhereInAStream() throws IOException {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Far core = rig.tcp(CORE)) {
            String first =
                    Far.withBody("MESSAGE", "a\r\n\r\nb", "c: text/plain", ANN).replace("Content-Length:", "L :  ");
            String second = request("OPTIONS").replace("\r\n", "\n");
            for (byte each : first.getBytes(UTF_8)) {
                core.send(new byte[] {each});
            }
            assertThat(core.answerTo(first)).startsWith("SIP/2.0 200");
            core.send("\r\n" + second + second);
            assertThat(List.of(core.read(), core.read())).allMatch(answer -> answer.startsWith("SIP/2.0 200"));
        }
    }

    @Test
    void aFoldedLineKeepsItsSpaceAndNoHeaderCanHideFromACore() throws IOException {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Far core = rig.udp(CORE)) {
            assertThat(core.ask(request("MESSAGE", ANN).replace("1 MESSAGE", "1\r\n MESSAGE")))
                    .startsWith("SIP/2.0 200");
            assertThat(core.ask(request("MESSAGE", "Subject: x\r" + ANN))).startsWith("SIP/2.0 401");
            for (String disguised :
                    List.of(ANN.replace('s', '\u017f'), "\u001c" + ANN, ANN.replace("y:", "y\u2003:"))) {
                assertThat(core.ask(request("MESSAGE", disguised))).startsWith("SIP/2.0 400");
            }
        }
    }

    @Test
    void aTelUriThatIsNoNumberPassesBothWays() throws Exception {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Far core = rig.udp(CORE)) {
            String request = request("MESSAGE", ANN)
                    .replace("sip:participating@a.org", "tel:g101")
                    .replace("<sip:ann@a.org>;", "<tel:u7>;");
            assertThat(core.ask(request)).doesNotStartWith("SIP/2.0 400").contains("From: <tel:u7>;tag=1");

            CompletableFuture<Response> answer = new CompletableFuture<>();
            core.ask(request("REGISTER"));
            Flow flow = rig.next().flow();
            Request back = Request.of("MESSAGE", Uri.of("tel:u7"));
            rig.loop.run(() -> rig.agent.send(
                    rig.agent.originate(Feature.CALL, Uri.of("tel:g101"), back),
                    flow,
                    rig.loop.reply(answer::complete)));
            core.accept();
            assertThat(answer.get(30, TimeUnit.SECONDS).status()).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Content-Length: 0 | Content-Length: -1 | malformed Content-Length",
                "Contact: | X: | Contact is missing",
                "From: | X: | From is missing",
                "From: <sip:ann@a.org> | From: < | malformed From",
                "Contact: | To: | more than one To",
                "1 INVITE | 1 BYE | CSeq names another method",
                "sip:participating@a.org | nonsense | malformed Request-URI"
            })
    void aFaultyRequestIsToldWhatIsWrongOnEitherTransport(String right, String wrong, String cause) throws IOException {
        try (Rig rig = new Rig(Limits.DEFAULT);
                Far udp = rig.udp(CORE);
                Far tcp = rig.tcp(CORE)) {
            for (Far far : List.of(udp, tcp)) {
                assertThat(far.ask(request("INVITE", ANN).replace(right, wrong)))
                        .startsWith("SIP/2.0 400")
                        .contains(cause);
            }
        }
    }
}
