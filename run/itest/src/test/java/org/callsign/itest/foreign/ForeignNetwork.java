package org.callsign.itest.foreign;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;

/**
 * Callsign as north.example, the SIP core that its clients are behind, and the peer as south.example. The site has a
 * numbered copy of the same users, groups and aliases for each test, so no test meets another's state.
 */
final class ForeignNetwork implements AutoCloseable {
    private static final int COPIES = 60;

    private static final String SERVER = """
            domain: north.example
            sip:
              listen: ["udp:127.0.0.1:${sip}", "tcp:127.0.0.1:${sip}"]
              trusted: [127.0.0.2]
            admin: {listen: "127.0.0.1:${admin}"}
            peers:
              - address: "udp:127.0.0.3:${peer}"
                participating: sip:pf@south.example
                controlling: sip:cf@south.example
                serves: ["sip:*@south.example"]
            """;

    private static final String USERS = """
              - id: sip:ann#@north.example
              - id: sip:ben#@north.example
                allow: [takeover-functional-alias-other-user]
            """;

    private static final String GROUPS = """
              - id: sip:joint#@north.example
                members: [sip:ann#@north.example, sip:sam#@south.example, sip:sue#@south.example]
              - id: sip:fire#@north.example
                members: [sip:ann#@north.example, sip:ben#@north.example]
              - id: sip:incident#@north.example
                constituents: [sip:fire#@north.example, sip:medics#@south.example]
              - id: sip:police#@north.example
                members: [sip:ann#@north.example, sip:ben#@north.example]
              - id: sip:flood#@south.example
                constituents: [sip:police#@north.example, sip:divers#@south.example]
            """;

    private static final String ALIASES = """
              - id: sip:chief#@north.example
                users: [sip:ann#@north.example, sip:sam#@south.example, sip:sue#@south.example]
            """;

    final ForeignAgent core;
    final ForeignAgent peer;
    private final CallsignProcess server;
    private final AtomicInteger copiesUsed = new AtomicInteger();

    ForeignNetwork() throws IOException {
        TestHome home = TestHome.create(
                SERVER + "users:\n" + copies(USERS) + "groups:\n" + copies(GROUPS) + "aliases:\n" + copies(ALIASES));
        InetSocketAddress callsign = new InetSocketAddress("127.0.0.1", home.port("sip"));
        Path log = home.path().resolve("messages.log");
        int corePort = home.port("core");
        ForeignAgent.Ports peerPorts =
                new ForeignAgent.Ports(home.port("peer"), home.port("contact"), home.port("source"));
        server = CallsignProcess.serve(home);
        try {
            core = new ForeignAgent("127.0.0.2", new ForeignAgent.Ports(corePort, corePort, corePort), callsign, log);
            peer = new ForeignAgent("127.0.0.3", peerPorts, callsign, log);
        } catch (IOException e) {
            server.close();
            throw e;
        }
    }

    int unusedCopy() {
        int number = copiesUsed.incrementAndGet();
        if (number > COPIES) {
            throw new IllegalStateException("There are more tests than COPIES");
        }
        return number;
    }

    String serverOutput() {
        return server.output();
    }

    private static String copies(String entries) {
        return IntStream.rangeClosed(1, COPIES)
                .mapToObj(number -> entries.replace("#", Integer.toString(number)))
                .collect(joining());
    }

    @Override
    public void close() throws IOException {
        server.close();
        core.close();
        peer.close();
    }
}
