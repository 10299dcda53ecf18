package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** All the clients of a benchmark: one socket and one thread, with the retransmissions of RFC 3261. */
public final class LoadDriver implements AutoCloseable {
    private static final long T1 = Duration.ofMillis(500).toNanos();
    private static final int MOST_TRANSMISSIONS = 7;

    private final DatagramChannel channel = DatagramChannel.open();
    private final Selector selector = Selector.open();
    private final ByteBuffer inbound = ByteBuffer.allocateDirect(65_536);
    private final byte[] scratch = new byte[65_536];
    private final Map<String, Transaction> transactions = new HashMap<>();
    private final PriorityQueue<ScheduledTask> timers =
            new PriorityQueue<>(Comparator.comparingLong(ScheduledTask::due));
    private final Map<String, Consumer<SipText>> handlers = new HashMap<>();
    private final String run = Long.toString(System.nanoTime(), 36);
    private final String address;
    private InetSocketAddress server;
    private long serial;

    private record ScheduledTask(long due, Runnable action) {}

    private record Transaction(String message, Consumer<SipText> outcome) {}

    public LoadDriver(int serverPort) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        server = new InetSocketAddress(loopback, serverPort);
        channel.setOption(StandardSocketOptions.SO_RCVBUF, 8 << 20)
                .bind(new InetSocketAddress(loopback, 0))
                .configureBlocking(false)
                .register(selector, SelectionKey.OP_READ);
        address = "127.0.0.1:" + channel.socket().getLocalPort();
    }

    /** Switches to another node of the same server. */
    public void turnTo(int serverPort) {
        server = new InetSocketAddress(server.getAddress(), serverPort);
    }

    /** Reads the last messages from a server that has died, and forgets what is still unanswered. */
    public void drain() throws IOException {
        boolean more = true;
        while (more) {
            more = receive();
        }
        transactions.clear();
        timers.clear();
    }

    void on(String method, Consumer<SipText> handler) {
        handlers.put(method, handler);
    }

    String unique() {
        return run + "x" + ++serial;
    }

    String contact(int user) {
        return "Contact: <sip:u" + user + "@" + address + ">" + BenchmarkBodies.TAGS + "\r\n";
    }

    /** The headers that a user's request outside any dialog has. */
    String initial(int user, String to, String method) {
        String identity = "<" + BenchmarkSite.user(user) + ">";
        return "From: " + identity + ";tag=" + ++serial + "\r\nTo: <" + to + ">\r\nCall-ID: " + unique()
                + "\r\nCSeq: 1 " + method + "\r\nP-Asserted-Identity: " + identity + "\r\n" + BenchmarkBodies.SERVICE;
    }

    /** Sends a request, and reports its final response; silence counts as 408. */
    void request(String method, String uri, String headers, String body, Consumer<SipText> outcome) {
        String branch = "z9hG4bK" + unique();
        Transaction transaction = new Transaction(text(method, uri, branch, headers, body), outcome);
        transactions.put(branch, transaction);
        transmit(branch, 1);
    }

    /** The ACK for a final response to INVITE. */
    void ack(String uri, SipText response) {
        String branch = response.status() < 300 ? "z9hG4bK" + unique() : response.branch();
        send(text("ACK", uri, branch, dialog(response) + "CSeq: 1 ACK\r\n", ""));
    }

    /** From, To and Call-ID as a message has them. */
    static String dialog(SipText message) {
        return "From: " + message.header("From") + "\r\nTo: " + message.header("To") + "\r\nCall-ID: "
                + message.header("Call-ID") + "\r\n";
    }

    void respond(SipText request, String status, String headers, String body) {
        send(response(request, status, headers, body));
    }

    static String response(SipText request, String status, String headers, String body) {
        String to = request.header("To");
        return "SIP/2.0 " + status + "\r\nVia: " + request.header("Via") + "\r\nFrom: " + request.header("From")
                + "\r\nTo: " + to + (to.contains(";tag=") ? "" : ";tag=callee") + "\r\nCall-ID: "
                + request.header("Call-ID") + "\r\nCSeq: " + request.header("CSeq") + "\r\n" + headers
                + "Content-Length: " + body.length() + "\r\n\r\n" + body;
    }

    private String text(String method, String uri, String branch, String headers, String body) {
        return method + " " + uri + " SIP/2.0\r\nVia: SIP/2.0/UDP " + address + ";branch=" + branch
                + "\r\nMax-Forwards: 70\r\n" + headers + "Content-Length: " + body.length() + "\r\n\r\n" + body;
    }

    private void transmit(String branch, int count) {
        Transaction transaction = transactions.get(branch);
        if (transaction != null && count > MOST_TRANSMISSIONS) {
            transactions.remove(branch);
            transaction.outcome().accept(new SipText("SIP/2.0 408 No answer\r\n"));
        } else if (transaction != null) {
            send(transaction.message());
            at(System.nanoTime() + (T1 << Math.min(count - 1, 3)), () -> transmit(branch, count + 1));
        }
    }

    private void send(String message) {
        try {
            channel.send(ByteBuffer.wrap(message.getBytes(ISO_8859_1)), server);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void at(long nanoTime, Runnable action) {
        timers.add(new ScheduledTask(nanoTime, action));
    }

    /** Works until the condition holds, and fails if that takes longer than this. */
    public void runUntil(BooleanSupplier done, Duration timeout) throws IOException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (!done.getAsBoolean()) {
            long now = System.nanoTime();
            if (now > deadline) {
                throw new IOException("the server has not done its part within " + timeout.toSeconds() + " s");
            }
            if (!timers.isEmpty() && timers.element().due() <= now) {
                timers.remove().action().run();
            } else if (!receive()) {
                selector.select(1);
                selector.selectedKeys().clear();
            }
        }
    }

    private boolean receive() throws IOException {
        if (channel.receive(inbound.clear()) == null) {
            return false;
        }
        int length = inbound.flip().remaining();
        inbound.get(scratch, 0, length);
        SipText message = new SipText(new String(scratch, 0, length, ISO_8859_1));
        if (!message.isResponse()) {
            String method = message.text().substring(0, message.text().indexOf(' '));
            handlers.getOrDefault(method, this::accept).accept(message);
        } else if (message.status() >= 200) {
            Optional.ofNullable(transactions.remove(message.branch()))
                    .ifPresent(done -> done.outcome().accept(message));
        }
        return true;
    }

    /** Answers 200, to anything that has an answer. */
    void accept(SipText request) {
        if (!request.is("ACK")) {
            respond(request, "200 OK", "", "");
        }
    }

    @Override
    public void close() throws IOException {
        selector.close();
        channel.close();
    }
}
