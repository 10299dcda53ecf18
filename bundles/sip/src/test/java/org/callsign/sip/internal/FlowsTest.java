package org.callsign.sip.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.ScriptedFarEnd.ANN;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.UserAgentFixture.CORE;
import static org.callsign.sip.internal.UserAgentFixture.soon;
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
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowsTest {
    private static UserAgentFixture listening(String... addresses) {
        return new UserAgentFixture(TransportLimits.DEFAULT, Optional.empty(), addresses);
    }

    private static SipFlow register(UserAgentFixture fixture, ScriptedFarEnd client) throws Exception {
        client.ask(request("REGISTER", DigestAuthenticatorTest.answer(client.ask(request("REGISTER")), "secret", 1)));
        return fixture.next().returnFlow();
    }

    @Test
    void aClientBehindNatIsKeptAliveAndReachedOnItsFlow() throws Exception {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd udp = fixture.udp("127.0.0.1");
                ScriptedFarEnd tcp = fixture.tcp("127.0.0.1")) {
            udp.send("\r\n\r\n");
            tcp.send("\r\n\r\n");
            assertThat(tcp.stream.getInputStream().readNBytes(2)).asString().isEqualTo("\r\n");
            for (ScriptedFarEnd client : List.of(udp, tcp)) {
                CompletableFuture<SipResponse> answer = fixture.message(register(fixture, client));
                client.accept();
                assertThat(answer.join().status()).isEqualTo(200);
            }
            assertThat(fixture.transport.count(SipCounters.Cause.MALFORMED)).isZero();
        }
    }

    @Test
    void aClientWhoseConnectionHasGoneIsNotDialled() throws Exception {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ServerSocket atItsPort = new ServerSocket()) {
            SipFlow flow;
            try (ScriptedFarEnd client = fixture.tcp("127.0.0.1")) {
                flow = register(fixture, client);
                client.stream.setSoLinger(true, 0);
            }
            soon(() -> fixture.transport.connections() == 0);
            atItsPort.bind(new InetSocketAddress("127.0.0.1", flow.remote().port()));

            assertThat(fixture.message(flow).join().status()).isEqualTo(503);
            assertThat(fixture.transport.connections()).isZero();
        }
    }

    @Test
    void aCoreWhoseConnectionHasGoneIsReachedWhereItListens() throws Exception {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(CORE))) {
            listener.setSoTimeout((int) UserAgentFixture.TIMEOUT.toMillis());
            try (ScriptedFarEnd core = fixture.tcp(CORE)) {
                core.ask(request("REGISTER").replace("phone.invalid:9", "core.invalid:" + listener.getLocalPort()));
            }
            SipFlow flow = fixture.next().returnFlow();
            soon(() -> fixture.transport.connections() == 0);

            List<CompletableFuture<SipResponse>> answers = List.of(fixture.message(flow), fixture.message(flow));
            try (ScriptedFarEnd again = new ScriptedFarEnd(listener.accept())) {
                again.accept();
                again.accept();
                assertThat(answers).allMatch(answer -> answer.join().success());
            }
        }
    }

    @Test
    void aPeerThatTakesNoConnectionFailsAtOnce() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress("127.0.0.1", 0));
            assertThat(fixture.message(SipFlow.to(Endpoint.of("tcp:127.0.0.1:" + notListening.getLocalPort())))
                            .join()
                            .status())
                    .isEqualTo(503);
            assertThat(fixture.transport.transactions()).isZero();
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
        try (UserAgentFixture one = listening(transport + ":" + bound + ":0");
                UserAgentFixture other = listening(transport + ":" + bound + ":0")) {
            other.peer(transport + ":" + known + ":" + one.port(0));
            SipFlow flow = SipFlow.to(Endpoint.of(transport + ":" + known + ":" + other.port(0)));

            soon(() -> one.message(flow).join().success());

            IncomingRequest incoming = other.next();
            assertThat(incoming.sender()).isInstanceOf(SenderIdentity.Server.class);
            assertThat(incoming.isFrom(SipFlow.to(other.site.peers().get(0).address())))
                    .isTrue();
            assertThat(one.agent.contact(flow).toString().replace("0:0:0:0:0:0:0:1", "::1"))
                    .startsWith("sip:" + contact + ":" + one.port(0));
        }
    }

    @Test
    void transactionsAreToldApartByMoreThanTheirBranch() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd one = fixture.udp(CORE);
                ScriptedFarEnd other = fixture.udp(CORE)) {
            for (String branch : List.of(";branch=z9hG4bKsame", ";branch=old", "")) {
                for (ScriptedFarEnd sender : List.of(one, other)) {
                    String register = request("REGISTER").replaceFirst(";branch=\\w+", branch);
                    assertThat(sender.ask(register))
                            .startsWith("SIP/2.0 200")
                            .contains("phone.invalid:9" + branch + ";rport=");
                }
            }
            assertThat(fixture.handled).hasSize(6);
        }
    }

    @Test
    void messagesMaySplitAndJoinAnywhereInAStream() throws IOException {
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd core = fixture.tcp(CORE)) {
            String first = ScriptedFarEnd.withBody("MESSAGE", "a\r\n\r\nb", "c: text/plain", ANN)
                    .replace("Content-Length:", "L :  ");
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
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd core = fixture.udp(CORE)) {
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
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd core = fixture.udp(CORE)) {
            String request = request("MESSAGE", ANN)
                    .replace("sip:participating@a.org", "tel:g101")
                    .replace("<sip:ann@a.org>;", "<tel:u7>;");
            assertThat(core.ask(request)).doesNotStartWith("SIP/2.0 400").contains("From: <tel:u7>;tag=1");

            CompletableFuture<SipResponse> answer = new CompletableFuture<>();
            core.ask(request("REGISTER"));
            SipFlow flow = fixture.next().flow();
            SipRequest back = SipRequest.of("MESSAGE", Uri.of("tel:u7"));
            fixture.loop.run(() -> fixture.agent.send(
                    fixture.agent.originate(SipFeature.CALL, Uri.of("tel:g101"), back),
                    flow,
                    fixture.loop.reply(answer::complete)));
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
        try (UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
                ScriptedFarEnd udp = fixture.udp(CORE);
                ScriptedFarEnd tcp = fixture.tcp(CORE)) {
            for (ScriptedFarEnd far : List.of(udp, tcp)) {
                assertThat(far.ask(request("INVITE", ANN).replace(right, wrong)))
                        .startsWith("SIP/2.0 400")
                        .contains(cause);
            }
        }
    }
}
