package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.MediaSession;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every form of hold lasts until signalling ends it, whatever packets arrive (RFC 3264 8.4). */
class HoldTest {
    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final TestMediaClient ann = fixture.client("ann").with(client -> client.parameters = null);
    private final TestMediaClient ben = fixture.client("ben").with(client -> client.parameters = null);

    @ParameterizedTest
    @CsvSource({
        "a=sendonly, 127.0.0.1, 0, 1",
        "a=recvonly, 127.0.0.1, 1, 0",
        "a=inactive, 127.0.0.1, 0, 0",
        "a=sendrecv, 0.0.0.0,   0, 1"
    })
    void speechFlowsOnlyInTheDirectionsThatWereAgreed(String direction, String address, int toAnn, int toBen) {
        MediaSession session = fixture.open(media, TestCallSettings.of(CallType.PRIVATE, "", ""));
        ann.joins(session);
        ben.joins(session);
        ann.audioLines = direction;
        ann.leg.answer(ann.sdp(address)).orElseThrow();
        assertThat(ann.leg.reoffer().text()).contains("a=sendrecv");

        ann.say("music");
        ben.say("hello?");
        assertThat(ann.heard()).hasSize(toAnn);
        assertThat(ben.heard()).hasSize(toBen);

        ann.audioLines = "";
        assertThat(ann.leg.accept(ann.sdp())).isTrue();
        ann.say("back");
        ben.say("hello");
        assertThat(ann.heard()).containsExactly("hello");
        assertThat(ben.heard()).containsExactly("back");
    }

    @Test
    void aRelaySendsNothingToTheAddressOfAHold() {
        MediaRelay relay = media.relay(Compatibility.STANDARD, Urgency.NORMAL).orElseThrow();
        ben.server = relay.offer(Side.CLIENT, ann.sdp("0.0.0.0")).orElseThrow();
        ann.server = relay.answer(Side.SERVER, ben.sdp()).orElseThrow();

        ann.say("music");
        ben.say("on hold");
        relay.offer(Side.CLIENT, ann.sdp());
        relay.answer(Side.SERVER, ben.sdp());
        ben.say("resumed");

        assertThat(ann.heard()).containsExactly("resumed");
    }
}
