package org.callsign.launcher.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Members who watch their group's dynamic data, each over a TCP connection of its own. They share one thread. */
final class GroupWatchers implements AutoCloseable {
    private final Selector selector = Selector.open();
    private final Thread thread = new Thread(this::read, "callsign-bench-watchers");
    private final List<Connection> connections = new ArrayList<>();
    private final AtomicLong bytes = new AtomicLong();
    private volatile boolean closed;
    private volatile @Nullable Exception failure;

    GroupWatchers(LoadDriver driver, int port, int count, String group) throws IOException {
        for (int user = 0; user < count; user++) {
            SocketChannel channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            String address = "127.0.0.1:" + channel.socket().getLocalPort();
            String body = BenchmarkBodies.info(BenchmarkBodies.target(group));
            String subscribe = "SUBSCRIBE " + BenchmarkSite.PARTICIPATING + " SIP/2.0\r\nVia: SIP/2.0/TCP " + address
                    + ";branch=z9hG4bK" + driver.unique() + "\r\nMax-Forwards: 70\r\n"
                    + driver.initial(user, BenchmarkSite.PARTICIPATING, "SUBSCRIBE")
                    + "Contact: <sip:u" + user + "@" + address + ";transport=tcp>\r\n" + BenchmarkBodies.SUBSCRIPTION
                    + "Content-Length: " + body.length() + "\r\n\r\n" + body;
            Connection connection = new Connection(channel, subscribe);
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, connection);
            connections.add(connection);
        }
        thread.start();
    }

    /** Subscribes them one after another. */
    void subscribe(LoadDriver driver) throws IOException {
        for (Connection connection : connections) {
            connection.write(connection.subscribe);
            driver.runUntil(() -> hasSeen(connection, 0), Duration.ofSeconds(30));
        }
    }

    /** Whether the last NOTIFY that each has received lists so many users. */
    boolean allHaveSeen(int users) {
        return connections.stream().allMatch(connection -> hasSeen(connection, users));
    }

    private boolean hasSeen(Connection connection, int users) {
        Exception failed = failure;
        if (failed != null) {
            throw new IllegalStateException("a watcher failed: " + failed.getMessage(), failed);
        }
        return connection.listed == users;
    }

    long bytes() {
        return bytes.get();
    }

    private void read() {
        try {
            while (!closed) {
                selector.select();
                for (SelectionKey key : selector.selectedKeys()) {
                    ((Connection) requireNonNull(key.attachment())).read();
                }
                selector.selectedKeys().clear();
            }
        } catch (IOException | RuntimeException e) {
            failure = e;
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        selector.close();
        for (Connection connection : connections) {
            connection.channel.close();
        }
    }

    private final class Connection {
        private static final int LONGEST_HEAD = 4_096;

        final SocketChannel channel;
        final String subscribe;
        volatile int listed = -1;
        private ByteBuffer buffer = ByteBuffer.allocate(LONGEST_HEAD);

        Connection(SocketChannel channel, String subscribe) {
            this.channel = channel;
            this.subscribe = subscribe;
        }

        void read() throws IOException {
            int count = channel.read(buffer);
            if (count < 0) {
                throw new IOException("the server closed the connection");
            }
            bytes.addAndGet(count);
            boolean whole = true;
            while (whole) {
                whole = takeMessage();
            }
        }

        private boolean takeMessage() throws IOException {
            String head = new String(buffer.array(), 0, Math.min(buffer.position(), LONGEST_HEAD), ISO_8859_1);
            int blankLine = head.indexOf("\r\n\r\n");
            if (blankLine < 0) {
                return false;
            }
            int length = blankLine + 4 + Integer.parseInt(new SipText(head).header("Content-Length"));
            if (length > buffer.capacity()) {
                buffer = ByteBuffer.allocate(length).put(buffer.flip());
            }
            if (length > buffer.position()) {
                return false;
            }
            SipText message = new SipText(new String(buffer.array(), 0, length, ISO_8859_1));
            buffer.flip().position(length).compact();
            if (message.isResponse()) {
                BenchmarkClientSetup.expect(message, "a SUBSCRIBE");
            } else {
                write(LoadDriver.response(message, "200 OK", "", ""));
                listed = message.count("<tuple ");
            }
            return true;
        }

        void write(String message) throws IOException {
            if (channel.write(ByteBuffer.wrap(message.getBytes(ISO_8859_1))) < message.length()) {
                throw new IOException("the server does not read");
            }
        }
    }
}
