package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.ScriptedFarEnd.ANN;
import static org.callsign.sip.internal.ScriptedFarEnd.request;
import static org.callsign.sip.internal.UserAgentFixture.CORE;
import static org.callsign.sip.internal.UserAgentFixture.soon;

import org.callsign.sip.SipTimers;
import org.callsign.sip.net.TransportLimits;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What becomes of requests while the lease has lapsed. */
class LeaseFenceTest {
    private final UserAgentFixture fixture = new UserAgentFixture(TransportLimits.DEFAULT);

    @AfterEach
    void close() {
        fixture.close();
    }

    @Test
    void requestsOnAConnectionAreAnsweredAfterTheRenewalAndADatagramIsIgnored() throws Exception {
        try (ScriptedFarEnd udp = fixture.udp(CORE);
                ScriptedFarEnd tcp = fixture.tcp(CORE)) {
            fixture.leaseLapsed = true;
            udp.send(request("MESSAGE", ANN));
            soon(() -> fixture.faults().contains("lease_lapsed"));
            tcp.send(request("MESSAGE"));
            tcp.send(request("MESSAGE", ANN));
            assertThat(fixture.next().flow().reliable()).isTrue();
            assertThat(tcp.stream.getInputStream().available()).isZero();

            fixture.leaseLapsed = false;

            assertThat(tcp.read()).startsWith("SIP/2.0 401");
            assertThat(tcp.read()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void anInvitesTransactionEndsWhenItsFinalResponseIsDropped() throws Exception {
        try (ScriptedFarEnd tcp = fixture.tcp(CORE)) {
            fixture.leaseLapsed = true;
            tcp.send(request("INVITE", ANN));
            fixture.next();
            assertThat(fixture.transport.transactions()).isOne();

            fixture.loop.run(() -> fixture.ahead = SipTimers.TRANSACTION.plusSeconds(1));

            soon(() -> fixture.transport.transactions() == 0);
            assertThat(fixture.faults()).contains("messages_dropped");
        }
    }
}
