package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import org.junit.jupiter.api.Test;

class OutboundProxyTest {
    private static final String PEERS = """
            domain: a.org
            peers:
              - {participating: "sip:p@b.org", controlling: "sip:c@b.org"}
              - {participating: "sip:p@c.org", controlling: "sip:c@c.org"}
              - {address: "udp:10.0.0.4:5060", participating: "sip:p@d.org", controlling: "sip:c@d.org"}
            """;

    @Test
    void peersWithoutAnAddressAreReachedThroughIt() {
        Site site = SiteReader.parse(PEERS + "sip: {outbound-proxy: \"tcp:10.0.0.2:5060\"}");

        assertThat(site.peers())
                .extracting(peer -> peer.address().toString(), Peer::proxied)
                .containsExactly(
                        tuple("tcp:10.0.0.2:5060", true),
                        tuple("tcp:10.0.0.2:5060", true),
                        tuple("udp:10.0.0.4:5060", false));
    }

    @Test
    void withoutItEachPeerNeedsAnAddress() {
        assertThat(SiteFixtures.problems(() -> SiteReader.parse(PEERS)))
                .hasSize(2)
                .allMatch(problem -> problem.contains("missing key \"address\""));
    }
}
