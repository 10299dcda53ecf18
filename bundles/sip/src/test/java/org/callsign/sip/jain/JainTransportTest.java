package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.OpaquePart;
import org.callsign.sip.Expires;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Uses real sockets and hand-written messages, so that the test does not rely on the stack that it checks. */
class JainTransportTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final BlockingQueue<Arrival> REQUESTS = new LinkedBlockingQueue<>();
    private static final BlockingQueue<SipResponse> RESPONSES = new LinkedBlockingQueue<>();
    private static final AtomicInteger SERIAL = new AtomicInteger();
    private static JainTransport transport;
    private static int port;

    private DatagramSocket socket;

    record Arrival(SipRequest request, SipFlow flow, Transport.Responder responder) {
        void answer(SipResponse response) {
            responder.respond(Transport.inReplyTo(request, response, "ours"));
        }
    }

    @BeforeAll
    static void listen() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
            port = free.getLocalPort();
        }
        transport = new JainTransport(
                List.of(Endpoint.of("udp:127.0.0.1:" + port), Endpoint.of("tcp:127.0.0.1:" + port)), Optional.empty());
        transport.deliverTo(new Transport.Receiver() {
            @Override
            public void request(SipRequest request, SipFlow flow, Transport.Responder responder) {
                REQUESTS.add(new Arrival(request, flow, responder));
            }

            @Override
            public void response(SipResponse response, String branch, SipFlow flow) {
                RESPONSES.add(response);
            }
        });
    }

    @AfterAll
    static void stop() {
        transport.close();
    }

    @BeforeEach
    void open() throws IOException {
        REQUESTS.clear();
        RESPONSES.clear();
        socket = new DatagramSocket(0, LOOPBACK);
        socket.setSoTimeout(20_000);
    }

    @AfterEach
    void close() {
        socket.close();
    }

    private static String request(String method, String... more) {
        int serial = SERIAL.incrementAndGet();
        return method + " sip:participating@example.org SIP/2.0\r\n"
                + "v: SIP/2.0/UDP client.invalid:9;branch=z9hG4bK" + serial + ";maddr=127.0.0.9\r\n"
                + "f: <sip:ann@example.org>;tag=1\r\nt: <sip:participating@example.org>\r\n"
                + "i: call-" + serial + "\r\nCSeq: 1 " + method + "\r\n"
                + Arrays.stream(more).map(line -> line + "\r\n").collect(joining()) + "\r\n";
    }

    private void send(String message) throws IOException {
        byte[] bytes = message.getBytes(UTF_8);
        socket.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
    }

    private String receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
        socket.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }

    private String receive(String start) throws IOException {
        String message = receive();
        return message.startsWith(start) ? message : receive(start);
    }

    private static <T> T next(BlockingQueue<T> queue) {
        return await().pollInterval(Duration.ofMillis(2)).until(queue::poll, Objects::nonNull);
    }

    private SipFlow toSocket() {
        return SipFlow.to(Endpoint.of("udp:127.0.0.1:" + socket.getLocalPort()));
    }

    private static SipRequest outgoing(String method) {
        return SipRequest.of(method, Uri.of("sip:Zürich@example.org"))
                .with("From", "<sip:controlling@example.org>;tag=ours")
                .with("To", "<tel:+15550100>")
                .with("Call-ID", "out-" + SERIAL.incrementAndGet())
                .with("CSeq", "1 " + method);
    }

    private static String answerTo(String request, String status, String... more) {
        return "SIP/2.0 " + status + "\r\n"
                + Stream.concat(
                                request.lines().filter(line -> line.matches("(Via|From|To|Call-ID|CSeq): .*")),
                                Arrays.stream(more))
                        .map(line -> line + (line.startsWith("To") ? ";tag=theirs" : "") + "\r\n")
                        .collect(joining())
                + "Content-Length: 0\r\n\r\n";
    }

    @Test
    void carriesTheLargestLifetimeInEveryHeader() throws IOException {
        send(request(
                "NOTIFY",
                "Expires: 4294967295",
                "Subscription-State: active;expires=4294967295",
                "m: <sip:ann@x.invalid>;expires=4294967295",
                "P-Asserted-Service: urn:other"));
        Arrival arrival = next(REQUESTS);
        arrival.answer(SipResponse.of(423).with("Min-Expires", "4294967295").with("Expires", "4294967295"));

        Headers headers = arrival.request().headers();
        assertThat(arrival.request().expires()).hasValue(Expires.MAX);
        assertThat(headers.text("Subscription-State")).hasValue("active;expires=4294967295");
        assertThat(headers.text("Contact")).hasValue("<sip:ann@x.invalid>;expires=4294967295");
        assertThat(headers.text("P-Asserted-Service")).hasValue("urn:other");
        assertThat(receive()).contains("\r\nMin-Expires: 4294967295\r\n", "\r\nExpires: 4294967295\r\n");

        transport.send(outgoing("PUBLISH").with("Expires", "4294967295"), "z9hG4bKmax", toSocket());
        String publish = receive();
        send(answerTo(publish, "423 Too Brief", "Min-Expires: 4294967295"));
        assertThat(publish).startsWith("PUBLISH sip:Z%C3%BCrich@example.org ").contains("\r\nExpires: 4294967295\r\n");
        assertThat(next(RESPONSES).headers().text("Min-Expires")).hasValue("4294967295");
    }

    @Test
    void answersARetransmissionItself() throws IOException {
        String publish = request("PUBLISH");
        send(publish);
        next(REQUESTS).answer(SipResponse.OK);
        String first = receive();
        send(publish);

        assertThat(receive()).isEqualTo(first).startsWith("SIP/2.0 200 OK");
        assertThat(REQUESTS).isEmpty();
    }

    @Test
    void repeatsA2xxToInviteWhenAskedAndPassesOnItsAck() throws IOException {
        String invite = request("INVITE", "Contact: <sip:ann@x.invalid>");
        send(invite);
        Arrival arrival = next(REQUESTS);
        arrival.answer(SipResponse.OK);
        arrival.answer(SipResponse.OK);
        assertThat(receive("SIP/2.0 200")).isEqualTo(receive("SIP/2.0 200"));

        send(invite.replace("INVITE", "ACK").replace("z9hG4bK", "z9hG4bKack").replace("org>\r\n", "org>;tag=ours\r\n"));
        assertThat(next(REQUESTS).request().method()).isEqualTo("ACK");
    }

    @Test
    void cancelsAnInviteAndAcknowledgesTheRefusal() throws IOException {
        SipRequest invite = outgoing("INVITE").with("Route", "<sip:edge.invalid;lr>");
        transport.send(invite, "z9hG4bKring", toSocket());
        String sent = receive();
        send(answerTo(sent, "180 Ringing"));
        assertThat(next(RESPONSES).status()).isEqualTo(180);

        SipRequest cancel =
                new SipRequest("CANCEL", invite.uri(), invite.headers().with("CSeq", "1 CANCEL"), Body.EMPTY);
        transport.send(cancel, "z9hG4bKring", toSocket());
        send(answerTo(receive("CANCEL"), "200 OK"));
        send(answerTo(sent, "487 Request Terminated"));

        assertThat(receive("ACK")).contains("branch=z9hG4bKring", "Route: <sip:edge.invalid;lr>");
        assertThat(List.of(next(RESPONSES).status(), next(RESPONSES).status())).containsExactly(200, 487);
    }

    @ParameterizedTest
    @CsvSource({
        "Content-Length: -5, '', malformed Content-Length",
        "Content-Length: 50, short, the body is shorter than Content-Length",
        "Content-Type: application/pidf+xml, <presence, pidf"
    })
    void refusesWhatCannotBeReadAndSaysWhy(String header, String body, String cause) throws IOException {
        send(request("PUBLISH", header) + body);

        assertThat(receive()).startsWith("SIP/2.0 400").contains(cause);
    }

    @Test
    void reportsARequestThatIsTooLargeForADatagram() {
        Body large = Body.of(OpaquePart.of("application/mikey", new byte[70_000]));
        transport.send(outgoing("NOTIFY").with(large), "z9hG4bKlarge", toSocket());

        assertThat(next(RESPONSES).status()).isEqualTo(513);
    }

    @Test
    void sendsRequestsBackOverTheClientsConnectionAndCountsBytes() throws IOException {
        try (Socket client = new Socket(LOOPBACK, port)) {
            client.setSoTimeout(20_000);
            client.getOutputStream()
                    .write((request("MESSAGE", "Content-Type: text/plain", "Content-Length:   7") + "Zürich")
                            .replace("/UDP", "/TCP")
                            .getBytes(UTF_8));
            Arrival arrival = next(REQUESTS);
            arrival.answer(SipResponse.OK);
            transport.send(outgoing("MESSAGE").with(arrival.request().body()), "z9hG4bKback", arrival.flow());

            ByteArrayOutputStream read = new ByteArrayOutputStream();
            while (!read.toString(UTF_8).endsWith("Zürich")) {
                read.write(client.getInputStream().readNBytes(1)[0]);
            }
            assertThat(read.toString(UTF_8)).startsWith("SIP/2.0 200").endsWith("Content-Length: 7\r\n\r\nZürich");
        }
    }

    @Test
    void namesAnAddressThatIsTaken() {
        String taken = "udp:127.0.0.1:" + socket.getLocalPort();

        assertThatThrownBy(() -> new JainTransport(List.of(Endpoint.of(taken)), Optional.empty()))
                .hasMessageContaining("cannot listen on " + taken);
    }
}
