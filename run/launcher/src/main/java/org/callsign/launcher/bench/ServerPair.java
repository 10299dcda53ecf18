package org.callsign.launcher.bench;

import java.io.IOException;
import java.util.List;

/** A server with the users, and a peer that owns one group and one alias for all of them. */
final class ServerPair implements AutoCloseable {
    private static final String PEER_DOMAIN = "peer.example";
    static final String GROUP = "sip:everyone@" + PEER_DOMAIN;
    static final String ALIAS = "sip:anyone@" + PEER_DOMAIN;

    final CallsignUnderTest serving;
    final CallsignUnderTest owner;

    ServerPair(BenchmarkSite benchmarkSite, BenchmarkContext bench) throws IOException {
        CallsignUnderTest.Address servingAddress = CallsignUnderTest.Address.in(BenchmarkSite.DOMAIN, bench.ports());
        CallsignUnderTest.Address ownerAddress = CallsignUnderTest.Address.in(PEER_DOMAIN, bench.ports());
        String users = BenchmarkSite.list(0, benchmarkSite.users());
        String owned = """
                groups: [{id: "%s", members: %s}]
                aliases: [{id: "%s", users: %2$s, max-holders: %d}]
                """.formatted(GROUP, users, ALIAS, benchmarkSite.users());
        serving = new CallsignUnderTest(servingAddress, benchmarkSite.entries() + asPeer(ownerAddress), bench);
        try {
            owner = new CallsignUnderTest(ownerAddress, owned + asPeer(servingAddress), bench);
        } catch (IOException e) {
            serving.close();
            throw e;
        }
    }

    private static String asPeer(CallsignUnderTest.Address address) {
        return """
                peers:
                  - address: udp:127.0.0.1:%d
                    participating: sip:participating@%s
                    controlling: %s
                    serves: ["sip:*@%2$s"]
                """.formatted(address.port(), address.domain(), address.controlling());
    }

    List<CallsignUnderTest> both() {
        return List.of(owner, serving);
    }

    @Override
    public void close() throws IOException {
        try {
            serving.close();
        } finally {
            owner.close();
        }
    }
}
