package org.callsign.itest.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The sockets of one host, after RFC 3261 section 18. It listens on UDP and TCP, sends requests above 1,300 bytes by
 * TCP, and knows nothing of rport. It answers NOTIFY, BYE and CANCEL with 200, and leaves the rest to the test.
 */
final class ForeignAgent implements AutoCloseable {
    /** Its address as others know it and Via gives it, the one in Contact, and the one that datagrams leave from. */
    record Ports(int listening, int contact, int source) {}

    private interface Reading {
        void next() throws IOException;
    }

    private final InetAddress host;
    private final Ports ports;
    private final InetSocketAddress callsign;
    private final Path log;
    private final Queue<Closeable> sockets = new ConcurrentLinkedQueue<>();
    private final Map<Integer, DatagramSocket> udp = new ConcurrentHashMap<>();
    private final Map<ForeignMessage, Socket> arrivedOn = new ConcurrentHashMap<>();
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final Queue<ForeignMessage> inbox = new ConcurrentLinkedQueue<>();
    private final Socket connection = new Socket();
    private final int speechPort;
    private final int floorPort;

    ForeignAgent(String host, Ports ports, InetSocketAddress callsign, Path log) throws IOException {
        this.host = InetAddress.getByName(host);
        this.ports = ports;
        this.callsign = callsign;
        this.log = log;
        for (int port : Set.copyOf(List.of(ports.listening(), ports.contact()))) {
            listen(port);
        }
        if (!udp.containsKey(ports.source())) {
            udp.put(ports.source(), bind(ports.source()));
        }
        speechPort = bind(0).getLocalPort();
        floorPort = bind(0).getLocalPort();
        connection.bind(new InetSocketAddress(this.host, 0));
        connection.connect(callsign);
        read(connection);
    }

    Ports ports() {
        return ports;
    }

    String address(int port) {
        return host.getHostAddress() + ":" + port;
    }

    /** Serves as an offer and as an answer. Nothing reads these ports. */
    ForeignBody sdp() {
        return new ForeignBody("application/sdp", """
                v=0
                o=foreign 1 1 IN IP4 %1$s
                s=-
                t=0 0
                m=audio %2$d RTP/AVP 97
                i=speech
                c=IN IP4 %1$s
                a=rtpmap:97 AMR-WB/16000/1
                m=application %3$d udp MCPTT
                c=IN IP4 %1$s
                """.formatted(host.getHostAddress(), speechPort, floorPort)
                .replace("\n", "\r\n"));
    }

    /** Sends a request, and gives the transport. The headers are lines; {@code transport} may be left to the size. */
    String request(String line, String branch, Optional<String> transport, String headers, ForeignBody... parts) {
        String via = "\nv: SIP/2.0/%s " + address(ports.listening()) + ";branch=" + branch + "\n";
        String chosen =
                transport.orElse(encode(line + via.formatted("UDP") + headers, parts).length > 1300 ? "TCP" : "UDP");
        send(
                encode(line + via.formatted(chosen) + headers, parts),
                chosen.equals("TCP") ? Optional.of(connection) : Optional.empty());
        return chosen;
    }

    void respond(ForeignMessage request, int status, String to, String headers, ForeignBody... parts) {
        String head = "SIP/2.0 %d Foreign\nv: %s\nf: %s\nt: %s\ni: %s\nCSeq: %s\n%s"
                .formatted(
                        status,
                        request.header("Via"),
                        request.header("From"),
                        to,
                        request.header("Call-ID"),
                        request.header("CSeq"),
                        headers);
        send(encode(head, parts), Optional.ofNullable(arrivedOn.get(request)));
    }

    /** Takes the oldest such message, when there is one. */
    ForeignMessage take(String what, Predicate<ForeignMessage> wanted) {
        ForeignMessage message = await(what + " in " + log)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .until(() -> inbox.stream().filter(wanted).findFirst(), Optional::isPresent)
                .orElseThrow();
        inbox.remove(message);
        return message;
    }

    /** Takes a request outside any dialog by its mcptt-request-uri. */
    ForeignDialog accept(String method, String target) {
        return new ForeignDialog(
                this,
                take(
                        method + " for " + target,
                        request -> request.is(method)
                                && request.body().contains(target)
                                && !request.header("To").contains("tag=")
                                && request.info("mcptt-request-uri").equals(target)));
    }

    private static byte[] encode(String head, ForeignBody... parts) {
        String type = "";
        String body = "";
        if (parts.length == 1) {
            type = "c: " + parts[0].type();
            body = parts[0].text();
        } else if (parts.length > 1) {
            type = "c: multipart/mixed; boundary=\"next part\"";
            body = Stream.of(parts)
                    .map(part -> "--next part\r\ncontent-type: " + part.type() + "\r\n\r\n" + part.text() + "\r\n")
                    .collect(joining("", "A preamble, which RFC 2046 allows.\r\n", "--next part--"));
        }
        return (head + "\n" + type + "\nl: " + body.getBytes(UTF_8).length)
                .lines()
                .filter(line -> !line.isEmpty())
                .collect(joining("\r\n", "", "\r\n\r\n" + body))
                .getBytes(UTF_8);
    }

    private synchronized void send(byte[] message, Optional<Socket> stream) {
        try {
            record("sent by " + (stream.isPresent() ? "TCP" : "UDP"), new String(message, UTF_8));
            if (stream.isPresent()) {
                stream.get().getOutputStream().write(message);
            } else {
                udp.get(ports.source()).send(new DatagramPacket(message, message.length, callsign));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DatagramSocket bind(int port) throws IOException {
        DatagramSocket socket = new DatagramSocket(port, host);
        sockets.add(socket);
        return socket;
    }

    private void listen(int port) throws IOException {
        DatagramSocket socket = bind(port);
        udp.put(port, socket);
        repeat(() -> {
            DatagramPacket packet = new DatagramPacket(new byte[65536], 65536);
            socket.receive(packet);
            received(ForeignMessage.read(
                    new ByteArrayInputStream(packet.getData(), 0, packet.getLength()), "UDP", port));
        });
        ServerSocket listener = new ServerSocket(port, 0, host);
        sockets.add(listener);
        repeat(() -> read(listener.accept()));
    }

    private void read(Socket stream) throws IOException {
        sockets.add(stream);
        stream.setTcpNoDelay(true);
        InputStream in = new BufferedInputStream(stream.getInputStream());
        repeat(() -> {
            ForeignMessage message = ForeignMessage.read(in, "TCP", stream.getLocalPort());
            arrivedOn.put(message, stream);
            received(message);
        });
    }

    /** Synchronized, so that a NOTIFY that this answer releases cannot overtake this one on another socket. */
    private synchronized void received(ForeignMessage message) throws IOException {
        record("received by " + message.transport() + " at " + message.port(), message.toString());
        if (message.is("NOTIFY") || message.is("BYE") || message.is("CANCEL")) {
            respond(message, 200, message.header("To"), "");
        }
        if (seen.add(message.head())) {
            inbox.add(message);
        }
    }

    private void repeat(Reading reading) {
        Thread thread = new Thread(() -> {
            try {
                while (true) {
                    reading.next();
                }
            } catch (IOException closed) {
                // That ends the reading of this socket.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private void record(String event, String message) throws IOException {
        Files.writeString(log, "\n=== " + host.getHostAddress() + " " + event + "\n" + message, CREATE, APPEND);
    }

    @Override
    public void close() throws IOException {
        for (Closeable socket : sockets) {
            socket.close();
        }
    }
}
