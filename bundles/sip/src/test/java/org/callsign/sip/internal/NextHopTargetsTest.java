package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.UserAgentFixture.CORE;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.OpaquePart;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which transport and which address a request takes (RFC 3261 18.1.1, RFC 3263 4.3). */
class NextHopTargetsTest {
    private static final String OTHER = "127.0.0.7";
    private static final SipRequest SMALL = SipRequest.of("MESSAGE", Uri.of("sip:controlling@b.org"));

    private final UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);
    private final BlockingQueue<SipResponse> responses = new LinkedBlockingQueue<>();

    @AfterEach
    void close() {
        fixture.close();
    }

    private static SipRequest sized(String method, int bytes) {
        return SipRequest.of(method, SMALL.uri()).with(Body.of(OpaquePart.of("application/mikey", new byte[bytes])));
    }

    private static ServerSocket listen(String host, int port) throws IOException {
        ServerSocket listener = new ServerSocket(port, 1, InetAddress.getByName(host));
        listener.setSoTimeout((int) UserAgentFixture.TIMEOUT.toMillis());
        return listener;
    }

    /** Holds a TCP port at which connections are refused. */
    private static Socket refusing(String host, int port) throws IOException {
        Socket socket = new Socket();
        socket.bind(new InetSocketAddress(host, port));
        return socket;
    }

    private ScriptedFarEnd udpAt(String host, int port) throws IOException {
        return ScriptedFarEnd.udp(host, port, "127.0.0.1", fixture.port(0));
    }

    private static SipFlow to(String transport, String host, int port) {
        return SipFlow.to(Endpoint.of(transport + ":" + host + ":" + port));
    }

    private int status() throws InterruptedException {
        return responses
                .poll(UserAgentFixture.TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .status();
    }

    private static String via(String request) {
        return request.lines()
                .filter(line -> line.startsWith("Via:"))
                .findFirst()
                .orElseThrow();
    }

    /** Opens the connection with a request that cannot fall back to UDP, however slow the machine is. */
    private ScriptedFarEnd connected(ServerSocket listener, SipFlow flow) throws Exception {
        fixture.send(sized("MESSAGE", 70_000), flow, responses);
        ScriptedFarEnd tcp = new ScriptedFarEnd(listener.accept());
        tcp.accept();
        assertThat(status()).isEqualTo(200);
        return tcp;
    }

    @Test
    void aLargeRequestToAServerGoesByTcpWithItsCancelAndASmallOneByUdp() throws Exception {
        try (ServerSocket listener = listen(CORE, 0);
                ScriptedFarEnd udp = udpAt(CORE, listener.getLocalPort());
                ScriptedFarEnd tcp = connected(listener, to("udp", CORE, udp.port()))) {
            SipFlow flow = to("udp", CORE, udp.port());
            OutgoingRequest outgoing = fixture.send(sized("INVITE", 1300), flow, responses);
            String invite = tcp.read();
            assertThat(via(invite)).startsWith("Via: SIP/2.0/TCP 127.0.0.1:" + fixture.port(0) + ";");
            tcp.answer(invite, "180 Ringing");
            assertThat(status()).isEqualTo(180);

            fixture.loop.run(outgoing::cancel);
            assertThat(tcp.read()).startsWith("CANCEL").contains(via(invite));
            tcp.answer(invite, "487 Request Terminated");
            assertThat(tcp.read()).startsWith("ACK").contains("SIP/2.0/TCP");
            assertThat(status()).isEqualTo(487);

            fixture.send(SMALL, flow, responses);
            assertThat(udp.read()).startsWith("MESSAGE").contains("SIP/2.0/UDP");
        }
    }

    @Test
    void whatIsUnansweredWhenTheConnectionClosesGoesByUdp() throws Exception {
        try (ServerSocket listener = listen(CORE, 0);
                ScriptedFarEnd udp = udpAt(CORE, listener.getLocalPort())) {
            SipFlow flow = to("udp", CORE, udp.port());
            try (ScriptedFarEnd tcp = connected(listener, flow)) {
                fixture.send(sized("MESSAGE", 1300), flow, responses);
                assertThat(tcp.read()).startsWith("MESSAGE");
            }
            udp.accept();

            assertThat(status()).isEqualTo(200);
        }
    }

    @Test
    void aRefusalOfTcpIsRemembered() throws Exception {
        Socket closed = refusing(CORE, 0);
        try (ScriptedFarEnd udp = udpAt(CORE, closed.getLocalPort())) {
            SipFlow flow = to("udp", CORE, udp.port());
            try (closed) {
                fixture.send(sized("MESSAGE", 70_000), flow, responses);
                assertThat(status()).isEqualTo(513);
                assertThat(fixture.faults()).contains("too_large_for_udp");
            }
            try (ServerSocket late = listen(CORE, udp.port())) {
                fixture.send(sized("MESSAGE", 1300), to("udp", CORE, late.getLocalPort()), responses);

                assertThat(via(udp.read())).contains("SIP/2.0/UDP");
                assertThat(fixture.transport.connections()).isZero();
            }
        }
    }

    @Test
    void aServerWithoutTcpGetsALargeRequestByUdp() throws Exception {
        try (Socket closed = refusing(CORE, 0);
                ScriptedFarEnd udp = udpAt(CORE, closed.getLocalPort())) {
            fixture.send(sized("MESSAGE", 1300), to("udp", CORE, udp.port()), responses);
            udp.accept();

            assertThat(status()).isEqualTo(200);
        }
    }

    @Test
    void aClientIsNeverDialledForALargeRequest() throws Exception {
        try (ServerSocket listener = listen(OTHER, 0);
                ScriptedFarEnd udp = udpAt(OTHER, listener.getLocalPort())) {
            fixture.send(sized("MESSAGE", 1300), to("udp", OTHER, udp.port()), responses);

            assertThat(udp.read()).startsWith("MESSAGE");
            assertThat(fixture.transport.connections()).isZero();
        }
    }

    @Test
    void viaNamesTcpEvenIfThisServerListensOnlyOnUdp() throws Exception {
        try (UserAgentFixture udpOnly =
                        new UserAgentFixture(TransportLimits.DEFAULT, Optional.empty(), "udp:127.0.0.1:0");
                ServerSocket listener = listen(CORE, 0)) {
            udpOnly.send(SMALL, to("tcp", CORE, listener.getLocalPort()), responses);
            try (ScriptedFarEnd tcp = new ScriptedFarEnd(listener.accept())) {
                String request = tcp.read();
                tcp.answer(request, "200 OK");

                assertThat(via(request)).contains("SIP/2.0/TCP");
                assertThat(status()).isEqualTo(200);
            }
        }
    }

    private void nameBoth() {
        fixture.names.put(
                "b.invalid",
                List.of(
                        UserAgentFixture.addresses(OTHER).get(0),
                        UserAgentFixture.addresses(CORE).get(0)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whenOneAddressOfANameIsSilentOrUnavailableTheNextIsTriedAndKept(boolean silent) throws Exception {
        nameBoth();
        try (ScriptedFarEnd second = fixture.udp(CORE);
                ScriptedFarEnd first = udpAt(OTHER, second.port())) {
            SipFlow flow = to("udp", "b.invalid", second.port());
            fixture.send(SMALL, flow, responses);
            String failed = first.read();
            if (!silent) {
                first.answer(failed, "503 Service Unavailable");
            }
            String repeated = second.read();
            second.answer(repeated, "200 OK");
            assertThat(status()).isEqualTo(200);
            assertThat(via(repeated)).isNotEqualTo(via(failed));

            OutgoingRequest next = fixture.send(SMALL.with("Subject", "next"), flow, responses);
            String request = second.read();
            while (!request.contains("Subject: next")) {
                request = second.read();
            }
            assertThat(via(request)).as("a first attempt").contains("branch=" + next.branch() + ";");
        }
    }

    @Test
    void whenOneAddressOfANameRefusesTheConnectionTheNextIsTried() throws Exception {
        nameBoth();
        try (ServerSocket second = listen(CORE, 0);
                Socket first = refusing(OTHER, second.getLocalPort())) {
            fixture.send(SMALL, to("tcp", "b.invalid", first.getLocalPort()), responses);
            try (ScriptedFarEnd tcp = new ScriptedFarEnd(second.accept())) {
                tcp.accept();

                assertThat(status()).isEqualTo(200);
            }
        }
    }

    /** Skips the repeats of earlier requests. */
    private static String next(ScriptedFarEnd far, String method) throws IOException {
        String message = far.read();
        return message.startsWith(method) ? message : next(far, method);
    }

    private static String tagged(String request, String tag) {
        return request.replaceFirst("(?m)^To: .*", "$0;tag=" + tag);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aResponseFromASlowAddressIsUsedWhenTheNextIsSilentOrTheSameServer(boolean silent) throws Exception {
        nameBoth();
        try (ScriptedFarEnd second = fixture.udp(CORE);
                ScriptedFarEnd first = udpAt(OTHER, second.port())) {
            fixture.send(SipRequest.of("PUBLISH", SMALL.uri()), to("udp", "b.invalid", second.port()), responses);
            String slow = first.read();
            String repeated = second.read();
            if (!silent) {
                second.answer(repeated, "482 Loop Detected");
            }
            first.answer(slow, "200 OK");

            assertThat(status()).isEqualTo(200);
        }
    }

    @Test
    void whenTwoAddressesTakeAnInviteTheLaterIsCancelledAndItsDialogEnded() throws Exception {
        nameBoth();
        try (ScriptedFarEnd second = fixture.udp(CORE);
                ScriptedFarEnd first = udpAt(OTHER, second.port())) {
            fixture.send(SipRequest.of("INVITE", SMALL.uri()), to("udp", "b.invalid", second.port()), responses);
            String slow = tagged(first.read(), "first");
            String repeated = tagged(second.read(), "second");
            first.answer(slow, "180 Ringing");
            assertThat(status()).isEqualTo(180);
            first.answer(slow, "200 OK");
            assertThat(status()).isEqualTo(200);
            assertThat(next(first, "ACK")).contains("tag=first");

            second.answer(repeated, "180 Ringing");
            assertThat(next(second, "CANCEL")).contains(via(repeated));
            second.answer(repeated, "200 OK");

            assertThat(next(second, "ACK")).contains("tag=second");
            assertThat(next(second, "BYE")).contains("tag=second");
            assertThat(responses).isEmpty();
        }
    }
}
