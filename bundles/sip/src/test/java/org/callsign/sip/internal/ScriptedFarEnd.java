package org.callsign.sip.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The far end of a flow, which writes its SIP by hand. */
final class ScriptedFarEnd implements AutoCloseable {
    static final String ANN = "P-Asserted-Identity: <sip:ann@a.org>";
    private static final AtomicInteger SERIAL = new AtomicInteger();
    private static final Pattern LENGTH = Pattern.compile("Content-Length: (\\d+)");

    final Socket stream;
    private final DatagramSocket datagrams;

    ScriptedFarEnd(Socket stream) throws IOException {
        this.stream = stream;
        datagrams = null;
        stream.setTcpNoDelay(true);
        stream.setSoTimeout((int) UserAgentFixture.TIMEOUT.toMillis());
    }

    private ScriptedFarEnd(DatagramSocket datagrams) throws IOException {
        this.datagrams = datagrams;
        stream = null;
        datagrams.setSoTimeout((int) UserAgentFixture.TIMEOUT.toMillis());
    }

    static ScriptedFarEnd udp(String from, String to, int port) throws IOException {
        return udp(from, 0, to, port);
    }

    static ScriptedFarEnd udp(String from, int fromPort, String to, int port) throws IOException {
        DatagramSocket socket = new DatagramSocket(fromPort, InetAddress.getByName(from));
        socket.connect(InetAddress.getByName(to), port);
        return new ScriptedFarEnd(socket);
    }

    /** A request of Ann's, whose Via and Contact name a host that cannot be reached. */
    static String request(String method, String... headers) {
        return withBody(method, "", headers);
    }

    static String withBody(String method, String body, String... headers) {
        int serial = SERIAL.incrementAndGet();
        return method + " sip:participating@a.org SIP/2.0\r\n"
                + "Via: SIP/2.0/UDP phone.invalid:9;branch=z9hG4bK" + serial + ";rport\r\n"
                + "From: <sip:ann@a.org>;tag=1\r\nTo: <sip:ann@a.org>\r\nContact: <sip:ann@phone.invalid>\r\n"
                + "Call-ID: call" + serial + "\r\nCSeq: 1 " + method + "\r\n"
                + Stream.of(headers).map(line -> line + "\r\n").collect(joining())
                + "Content-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body;
    }

    int port() {
        return stream == null ? datagrams.getLocalPort() : stream.getLocalPort();
    }

    static String inDialog(String request) {
        return request.replace("To: <sip:ann@a.org>", "To: <sip:ann@a.org>;tag=c.1");
    }

    void send(String text) throws IOException {
        // A core's lost connection is opened again at the port in its Via, which had better be the test's own.
        send((stream == null ? text : text.replace("phone.invalid:9;", "phone.invalid:" + stream.getLocalPort() + ";"))
                .getBytes(UTF_8));
    }

    void send(byte[] bytes) throws IOException {
        if (stream == null) {
            datagrams.send(new DatagramPacket(bytes, bytes.length));
        } else {
            stream.getOutputStream().write(bytes);
        }
    }

    /** The next message, or empty text if the connection has been closed. */
    String read() throws IOException {
        if (stream == null) {
            DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
            datagrams.receive(packet);
            return new String(packet.getData(), 0, packet.getLength(), UTF_8);
        }
        StringBuilder head = new StringBuilder();
        try {
            while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
                int next = stream.getInputStream().read();
                if (next < 0) {
                    return "";
                }
                head.append((char) next);
            }
        } catch (SocketException reset) {
            return "";
        }
        Matcher length = LENGTH.matcher(head);
        return head
                + new String(
                        stream.getInputStream().readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0),
                        UTF_8);
    }

    /** Sends a request, and gives the final response with its Call-ID. */
    String ask(String request) throws IOException {
        send(request);
        return answerTo(request);
    }

    String answerTo(String request) throws IOException {
        String call = request.lines()
                        .filter(line -> line.startsWith("Call-ID"))
                        .findFirst()
                        .orElse("") + "\r\n";
        String response = read();
        while (!response.isEmpty() && (response.startsWith("SIP/2.0 1") || !response.contains(call))) {
            response = read();
        }
        return response;
    }

    /** Answers the next request with 200. */
    void accept() throws IOException {
        answer(read(), "200 OK");
    }

    void answer(String request, String status) throws IOException {
        send("SIP/2.0 " + status + "\r\n"
                + request.lines()
                        .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq): .*"))
                        .map(line -> line + "\r\n")
                        .collect(joining())
                + "Content-Length: 0\r\n\r\n");
    }

    @Override
    public void close() throws IOException {
        if (stream == null) {
            datagrams.close();
        } else {
            stream.close();
        }
    }
}
