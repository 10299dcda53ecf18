package org.callsign.itest.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.util.UUID;
import java.util.stream.Stream;
import org.callsign.itest.TestHome;
import org.callsign.site.Endpoint;

/** A UDP socket on loopback that sends SIP as text. */
final class RawSipSocket implements AutoCloseable {
    private final DatagramSocket socket;

    RawSipSocket(String from, TestHome home) throws IOException {
        this(from, TestClients.address("udp", home));
    }

    RawSipSocket(String from, Endpoint to) throws IOException {
        socket = new DatagramSocket(0, InetAddress.getByName(from));
        socket.connect(new InetSocketAddress(to.host(), to.port()));
        socket.setSoTimeout(500);
    }

    /** A request of Ann's, without a body. */
    static String request(String method, String... headers) {
        String token = UUID.randomUUID().toString();
        return method + " sip:participating@example.org SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1:9;rport;branch=z9hG4bK"
                + token
                + "\r\nMax-Forwards: 70\r\nFrom: <sip:ann@example.org>;tag=1\r\nTo: <sip:ann@example.org>\r\n"
                + "Contact: <sip:ann@phone.invalid>\r\nCall-ID: " + token + "\r\nCSeq: 1 " + method + "\r\n"
                + Stream.of(headers).map(line -> line + "\r\n").collect(joining()) + "\r\n";
    }

    void send(String message) throws IOException {
        byte[] bytes = message.getBytes(UTF_8);
        socket.send(new DatagramPacket(bytes, bytes.length));
    }

    /** Repeats a request until its final response comes. */
    String ask(String request) throws IOException {
        String branch = request.replaceFirst("(?s).*?(branch=[^;,\\s]*).*", "$1");
        DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
        for (int attempt = 0; attempt < 120; attempt++) {
            try {
                send(request);
                while (true) {
                    socket.receive(packet);
                    String response = new String(packet.getData(), 0, packet.getLength(), UTF_8);
                    if (response.matches("(?s)SIP/2.0 [2-6].*") && response.contains(branch)) {
                        return response;
                    }
                }
            } catch (SocketTimeoutException again) {
                continue;
            }
        }
        throw new AssertionError("no answer to " + request);
    }

    /** The next request with this method, which is not answered. */
    String await(String method) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
        socket.setSoTimeout(60_000);
        try {
            String message;
            do {
                socket.receive(packet);
                message = new String(packet.getData(), 0, packet.getLength(), UTF_8);
            } while (!message.startsWith(method + " "));
            return message;
        } finally {
            socket.setSoTimeout(500);
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
