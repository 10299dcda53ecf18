package org.callsign.itest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.callsign.launcher.FreePorts;

/**
 * The stores in {@code release-488a386}, moved to this test run: to a loopback network of their own, to a free SIP
 * port, and to the present. It holds their clients' ports, so what the servers send reaches nobody else.
 */
final class ReleasedStores implements AutoCloseable {
    private static final Path FOLDER =
            Path.of(System.getProperty("callsign.root"), "run/itest/src/test/resources/release-488a386");

    /** A moment just after the last row was written, and the dates of that day. Later dates stand for "never". */
    private static final Instant WRITTEN = Instant.parse("2030-01-01T00:00:10Z");

    private static final Pattern DATE = Pattern.compile("2030-01-01T[\\d:.]+Z");
    private static final int ANNS_SIP_PORT = 10_001;

    private final String network = "127." + (100 + new Random().nextInt(100)) + ".";
    private final int sipPort = FreePorts.next();
    private final Duration shift = Duration.between(WRITTEN, Instant.now());
    private final Map<Integer, DatagramSocket> clientSockets = new HashMap<>();

    ReleasedStores() throws IOException {
        IntStream sip = IntStream.rangeClosed(ANNS_SIP_PORT, 10_005);
        IntStream media = IntStream.rangeClosed(40_004, 40_018);
        for (int port : IntStream.concat(sip, media).toArray()) {
            clientSockets.put(port, new DatagramSocket(new InetSocketAddress(network + "1.1", port)));
        }
    }

    /** The site of the server {@code a.org} or {@code b.org}, for a {@link TestHome}. */
    String site(String domain) throws IOException {
        String peer = domain.equals("a.org") ? "b.org" : "a.org";
        String server = """
                domain: %1$s
                sip: {listen: ["udp:%2$s:%5$d"]}
                media: {address: %2$s}
                admin: {listen: "127.0.0.1:${admin}", token: %6$s}
                peers:
                  - address: udp:%4$s:%5$d
                    participating: sip:participating@%3$s
                    controlling: sip:controlling@%3$s
                    serves: ["sip:*@%3$s"]
                """.formatted(domain, host(domain), peer, host(peer), sipPort, TestHome.TOKEN);
        return server + Files.readString(FOLDER.resolve("entries.yaml"));
    }

    private String host(String domain) {
        return network + (domain.equals("a.org") ? "0.1" : "0.2");
    }

    /** Each row's table, key and value. */
    List<List<String>> rows(String domain) throws IOException {
        String text = Files.readString(FOLDER.resolve(domain + ".tsv"))
                .replace("127.0.", network)
                .replaceAll(":5060\\b", ":" + sipPort);
        return DATE.matcher(text)
                .replaceAll(date -> Instant.parse(date.group()).plus(shift).toString())
                .lines()
                .map(line -> List.of(line.split("\t")))
                .toList();
    }

    /** Writes a store, or a backup, in the release's SQLite layout. Today's code has no part in that. */
    void write(String domain, Path file) throws IOException, SQLException {
        Files.createDirectories(file.getParent());
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("PRAGMA application_id = 1129531214");
            statement.execute("PRAGMA user_version = 1");
            statement.execute("""
                    CREATE TABLE state (
                        tbl TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (tbl, key))""");
            try (PreparedStatement insert = connection.prepareStatement("INSERT INTO state VALUES (?, ?, ?)")) {
                for (List<String> row : rows(domain)) {
                    for (int column = 0; column < row.size(); column++) {
                        insert.setString(column + 1, row.get(column));
                    }
                    insert.executeUpdate();
                }
            }
            connection.commit();
        }
    }

    /** Waits for the next SIP message to Ann's client. */
    String nextMessageToAnn() throws IOException {
        DatagramSocket socket = clientSockets.get(ANNS_SIP_PORT);
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        socket.setSoTimeout(60_000);
        socket.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }

    @Override
    public void close() {
        clientSockets.values().forEach(DatagramSocket::close);
    }
}
