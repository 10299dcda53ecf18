package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Table;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.StoredLeg;
import org.callsign.ports.media.StoredRelay;
import org.callsign.ports.media.StoredSdp;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.Test;

class MediaRestartTest {
    record Row(List<StoredLeg> legs, Optional<StoredRelay> relay) {}

    private final MediaFixture fixture = MediaFixture.inMemory();
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben").with(client -> client.payloadType = 100);

    /** Through the store's own format. */
    private Row storeAndLoad(Row row) {
        Table<Row> table = fixture.loop.table("calls", Row.class);
        table.put("call", row);
        fixture.run();
        return table.load().get(0);
    }

    private Row stopWhileAnnTalks() {
        MediaSession session = fixture.open(fixture.engine(), TestCallSettings.group());
        ann.joins(session);
        ben.isInvitedTo(session);
        ann.press();
        Row row = storeAndLoad(new Row(List.of(ben.leg.stored(), ann.leg.stored()), Optional.empty()));
        session.close();
        TestMediaClient.settle(ann, ben);
        return row;
    }

    @Test
    void aCallGoesOnAtTheSamePortsWithAnIdleFloor() {
        Row row = stopWhileAnnTalks();
        MediaSession session = fixture.open(fixture.engine(), TestCallSettings.group());
        List<MediaLeg> legs = row.legs().stream()
                .map(leg -> session.reopen(leg).orElseThrow())
                .toList();
        assertThat(legs).noneMatch(MediaLeg::moved).extracting(MediaLeg::sdp).containsExactly(ben.server, ann.server);
        ann.press(200);
        ann.say("again");
        assertThat(ben.told()).containsExactly("IDLE", "TAKEN ann");
        assertThat(ben.rtp.next().orElseThrow()[1] & 0x7f).isEqualTo(100);
        ann.gets(FloorMessageType.IDLE);
        assertThat(ann.gets(FloorMessageType.GRANTED).get(FloorField.PRIORITY)).contains(9);
    }

    @Test
    void aLegWhosePortIsGoneMovesAndOffersItsNewPlace() {
        Row row = stopWhileAnnTalks();
        fixture.socket(ben.serverRtp());
        MediaLeg leg = fixture.open(fixture.engine(), TestCallSettings.group())
                .reopen(row.legs().get(0))
                .orElseThrow();
        assertThat(leg.moved()).isTrue();
        Sdp offer = leg.reoffer();
        assertThat(offer.origin()).isEqualTo(ben.server.origin().next());
        assertThat(offer.speech().orElseThrow().port())
                .isNotEqualTo(ben.serverRtp().getPort());
        assertThat(leg.moved()).isFalse();
    }

    @Test
    void aDamagedRowIsRefused() {
        StoredLeg damaged = new StoredLeg(ann.who, true, 0, 1, new StoredSdp("v=", "", Optional.empty()));
        assertThat(fixture.open(fixture.engine(), TestCallSettings.group())
                        .reopen(damaged)
                        .refusal())
                .contains(NegotiationOutcome.Refusal.NO_ACCEPTABLE_CODEC);
    }

    @Test
    void aRelayKeepsItsLastAgreementThroughARefusedOfferAndARestart() {
        MediaRelay relay =
                fixture.engine().relay(Compatibility.MCOP, Urgency.NORMAL).orElseThrow();
        ben.parameters = "mc_priority=50";
        ann.server = relay.offer(Side.SERVER, ben.sdp()).orElseThrow();
        ben.server = relay.answer(Side.CLIENT, ann.sdp()).orElseThrow();
        assertThat(ann.server.floor().orElseThrow().parameters().priority()).hasValue(9);
        assertThat(relay.offer(
                                Side.CLIENT,
                                fixture.client("elsewhere")
                                        .with(client -> client.codec = "PCMU/8000")
                                        .sdp())
                        .orElseThrow()
                        .origin()
                        .version())
                .isEqualTo(2);
        Row row = storeAndLoad(new Row(List.of(), Optional.of(relay.stored())));
        relay.close();
        fixture.run();

        MediaRelay reopened = fixture.engine().reopen(row.relay().orElseThrow()).orElseThrow();
        assertThat(Side.values()).noneMatch(reopened::moved);
        assertThat(reopened.reoffer(Side.SERVER))
                .isEqualTo(ben.server.withOrigin(ben.server.origin().next()));
        ben.say("down");
        ben.send(FloorMessage.of(FloorMessageType.TAKEN)
                .with(FloorField.GRANTED_PARTY, "sip:ben@example.org")
                .with(FloorField.FUNCTIONAL_ALIAS, "sip:chief@example.org"));
        assertThat(ann.heard()).containsExactly("down");
        assertThat(ann.told()).containsExactly("TAKEN ben");
    }
}
