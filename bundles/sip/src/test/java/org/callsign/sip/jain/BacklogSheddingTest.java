package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import org.callsign.sip.SipFlow;
import org.callsign.sip.net.RawMessage;
import org.callsign.site.Endpoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacklogSheddingTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            PUBLISH sip:a.org SIP/2.0,   udp, 1001, 376, true
            REGISTER sip:a.org SIP/2.0,  udp, 1001, 376, true
            SUBSCRIBE sip:a.org SIP/2.0, udp, 1001, 376, true
            PUBLISH sip:a.org SIP/2.0,   udp, 1000, 9000, false
            PUBLISH sip:a.org SIP/2.0,   udp, 9000, 375, false
            PUBLISH sip:a.org SIP/2.0,   tcp, 9000, 9000, false
            INVITE sip:a.org SIP/2.0,    udp, 9000, 9000, false
            MESSAGE sip:a.org SIP/2.0,   udp, 9000, 9000, false
            BYE sip:a.org SIP/2.0,       udp, 9000, 9000, false
            SIP/2.0 200 OK,              udp, 9000, 9000, false
            PUB,                         udp, 9000, 9000, false
            """)
    void dropsOnlyRequestsThatWillBeRetransmittedAndAreNotUrgent(
            String text, String transport, int waiting, int millis, boolean dropped) {
        SipFlow flow = SipFlow.to(Endpoint.of(transport + ":127.0.0.1:9"));
        RawMessage packet = new RawMessage(ByteBuffer.wrap(text.getBytes(UTF_8)), flow, true, Optional.empty());
        assertThat(BacklogShedding.drops(packet, waiting, Duration.ofMillis(millis)))
                .isEqualTo(dropped);
    }
}
