package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.callsign.api.Uri;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NextHopTest {
    private final UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);

    @AfterEach
    void close() {
        fixture.close();
    }

    private NextHop.Routed bye(String flow, String target, String... routeSet) {
        fixture.peers("udp:127.0.0.8:5060", "tls:127.0.0.6:5061", "udp:[::1]:5060");
        TrustClassifier trust = new TrustClassifier(fixture.loop::now, fixture.transport);
        trust.trustCores(List.of(UserAgentFixture.CORE));
        Dialog dialog = new Dialog(
                "call",
                "<sip:a@a.org>;tag=1",
                "<sip:b@b.org>;tag=2",
                Uri.of(target),
                List.of(routeSet),
                1,
                0,
                SipFlow.to(Endpoint.of(flow)));
        return new NextHop(trust, () -> fixture.site).of(dialog.request("BYE"), dialog.flow());
    }

    @ParameterizedTest(name = "{0}, Contact {1}: {2}")
    @CsvSource({
        "udp:127.0.0.8:5060, sip:s@127.0.0.8:5070,               udp:127.0.0.8:5070",
        "udp:127.0.0.8:5060, sip:s@127.0.0.8:5070;transport=TCP, tcp:127.0.0.8:5070",
        "udp:127.0.0.8:5060, sip:s@127.0.0.8,                    udp:127.0.0.8:5060",
        "udp:127.0.0.8:5060, sip:s@127.0.0.7:5070,               udp:127.0.0.8:5060",
        "udp:127.0.0.8:5060, sip:s@b.invalid:5070,               udp:127.0.0.8:5060",
        "udp:[::1]:5060,     sip:s@[::1]:5070,                   udp:[0:0:0:0:0:0:0:1]:5070",
        "tls:127.0.0.6:5061, sip:s@127.0.0.6:5071,               tls:127.0.0.6:5071",
        "tls:127.0.0.6:5061, sip:s@127.0.0.6:5070;transport=udp, tls:127.0.0.6:5061",
        "udp:127.0.0.8:4000, sip:s@127.0.0.8:5070,               udp:127.0.0.8:4000",
        "udp:127.0.0.9:5060, sip:s@127.0.0.9:5070,               udp:127.0.0.9:5060"
    })
    void onlyAPeersContactIsFollowedAndOnlyWithinItsHost(String flow, String contact, String next) {
        assertThat(bye(flow, contact).flow()).hasToString(next);
    }

    @ParameterizedTest(name = "{0}, Route {1}: {2}")
    @CsvSource({
        "udp:127.0.0.9:4000, <sip:127.0.0.9:5062;lr>, udp:127.0.0.9:5062",
        "udp:127.0.0.9:4000, <sip:127.0.0.7:5062;lr>, udp:127.0.0.9:4000",
        "udp:127.0.0.8:5060, <sip:127.0.0.8:5062;lr>, udp:127.0.0.8:5062",
        "udp:127.0.0.7:4000, <sip:127.0.0.7:5062;lr>, udp:127.0.0.7:4000"
    })
    void theFirstRouteOfAServerComesBeforeContact(String flow, String route, String next) {
        assertThat(bye(flow, "sip:s@127.0.0.8:5070", route).flow()).hasToString(next);
    }

    @Test
    void theHeadersOfAContactStayOutOfTheRequestUri() {
        assertThat(bye("udp:127.0.0.7:4000", "sip:who?@b.org;gr=1?Subject=x")
                        .request()
                        .uri())
                .hasToString("sip:who?@b.org;gr=1");
    }

    @Test
    void aStrictRouterGetsItsOwnUriAndTheTargetAsTheLastRoute() {
        SipRequest bye = bye("udp:127.0.0.9:5060", "sip:s@b.org", "<sip:one.org>", "<sip:two.org;lr>")
                .request();

        assertThat(bye.uri()).hasToString("sip:one.org");
        assertThat(bye.headers().items("Route")).containsExactly("<sip:two.org;lr>", "<sip:s@b.org>");
    }
}
