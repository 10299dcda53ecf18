package org.callsign.sip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.sip.internal.Far.ANN;
import static org.callsign.sip.internal.Far.request;
import static org.callsign.sip.internal.Rig.CORE;
import static org.callsign.sip.internal.Rig.soon;

import org.callsign.sip.Timeouts;
import org.callsign.sip.net.Limits;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What becomes of requests while the lease has lapsed. */
class LeaseFenceTest {
    private final Rig rig = new Rig(Limits.DEFAULT);

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void requestsOnAConnectionAreAnsweredAfterTheRenewalAndADatagramIsIgnored() throws Exception {
        try (Far udp = rig.udp(CORE);
                Far tcp = rig.tcp(CORE)) {
            rig.leaseLapsed = true;
            udp.send(request("MESSAGE", ANN));
            soon(() -> rig.faults().contains("lease_lapsed"));
            tcp.send(request("MESSAGE"));
            tcp.send(request("MESSAGE", ANN));
            assertThat(rig.next().flow().reliable()).isTrue();
            assertThat(tcp.stream.getInputStream().available()).isZero();

            rig.leaseLapsed = false;

            assertThat(tcp.read()).startsWith("SIP/2.0 401");
            assertThat(tcp.read()).startsWith("SIP/2.0 200");
        }
    }

    @Test
    void anInvitesTransactionEndsWhenItsFinalResponseIsDropped() throws Exception {
        try (Far tcp = rig.tcp(CORE)) {
            rig.leaseLapsed = true;
            tcp.send(request("INVITE", ANN));
            rig.next();
            assertThat(rig.transport.transactions()).isOne();

            rig.loop.run(() -> rig.ahead = Timeouts.TRANSACTION.plusSeconds(1));

            soon(() -> rig.transport.transactions() == 0);
            assertThat(rig.faults()).contains("messages_dropped");
        }
    }
}
