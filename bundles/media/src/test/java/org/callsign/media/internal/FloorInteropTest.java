package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.RejectCause;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Floor messages that race with signalling, and those that the MCOP client cannot read. */
class FloorInteropTest {
    private static final String ASKS = "mc_granted;mc_implicit_request";

    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final MediaSession session = fixture.open(media, TestCallSettings.group());
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben");

    private boolean annIsAnsweredGranted() {
        ann.leg.connect();
        return ann.leg.sdp().floor().orElseThrow().parameters().granted();
    }

    private void relayToAnnsMcopClient() {
        MediaRelay relay = media.relay(Compatibility.MCOP, Urgency.NORMAL).orElseThrow();
        ben.server = relay.offer(Side.CLIENT, ann.sdp()).orElseThrow();
        ann.server = relay.answer(Side.SERVER, ben.sdp()).orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "PREARRANGED, mc_granted;mc_implicit_request, true,  GRANTED",
        "PRIVATE,     mc_granted;mc_implicit_request, true,  GRANTED",
        "PREARRANGED, mc_implicit_request,            false, GRANTED",
        "PREARRANGED, mc_granted,                     false, IDLE",
        "CHAT,        mc_granted;mc_implicit_request, false, IDLE"
    })
    void theAnswerSaysGrantedIfTheOfferAllowsItAndTheFloorIs(
            CallType type, String offer, boolean granted, String told) {
        MediaSession call = fixture.open(media, TestCallSettings.of(type, "", ""));
        ann.parameters = offer;
        ann.dials(call);
        ben.isInvitedTo(call);

        assertThat(annIsAnsweredGranted()).isEqualTo(granted);
        assertThat(ann.told()).containsExactly(told);
        assertThat(ann.leg.reoffer().text()).doesNotContain("mc_granted");
        assertThat(ann.leg.answer(ann.sdp()).orElseThrow().text()).doesNotContain("mc_granted");
    }

    @Test
    void aCallerWhoIsAloneIsNotAnsweredGranted() {
        ann.parameters = ASKS;
        ann.dials(session);

        assertThat(annIsAnsweredGranted()).isFalse();
    }

    @Test
    void aTemporaryGroupsCallerIsNotAnsweredGranted() {
        MediaSession temporary = fixture.open(media, TestCallSettings.temporary(TestCallSettings.group()));
        ann.parameters = ASKS;
        ann.dials(temporary);
        ben.isInvitedTo(temporary);
        temporary.ready();

        assertThat(annIsAnsweredGranted()).isFalse();
    }

    @Test
    void aCallerWhoWasAnsweredGrantedIsRevokedByAnEarlierRequestOfHigherRank() {
        ann.parameters = ASKS;
        ann.dials(session);
        ben.isInvitedTo(session).press(9);

        assertThat(annIsAnsweredGranted()).isTrue();
        assertThat(ann.told()).containsExactly("REVOKE 4", "TAKEN ben");
    }

    @Test
    void aLegsFirstFloorTakenIsRepeatedOnceAsItWas() {
        ann.joins(session);
        ben.joins(session);
        ann.press();
        assertThat(ben.told()).containsExactly("IDLE", "TAKEN ann");

        fixture.pass(2000);
        assertThat(ben.told()).containsExactly("TAKEN ann");
        assertThat(ben.floorLog.get(2)).isEqualTo(ben.floorLog.get(1));

        ann.release();
        ann.press();
        fixture.pass(2000);
        assertThat(ben.told()).containsExactly("IDLE", "TAKEN ann");
    }

    @Test
    void aFloorTakenThatIsNoLongerTrueIsNotRepeated() {
        ann.joins(session);
        ben.joins(session);
        ann.press();
        ann.release();
        fixture.pass(2000);

        assertThat(ben.told()).containsExactly("IDLE", "TAKEN ann", "IDLE");
    }

    @ParameterizedTest
    @CsvSource({"STANDARD, true", "MCOP, false"})
    void everyDenialHasAPhraseAndOnlyMcopGetsNoIndicator(Compatibility client, boolean indicator) {
        ben.who = Participant.user(ben.who.user().orElseThrow(), client);
        ben.parameters = "";
        ann.joins(session);
        ben.joins(session);
        ann.press();
        ben.told();

        ben.press();
        ben.say("unasked");

        FloorMessage deny = ben.gets(FloorMessageType.DENY);
        assertThat(deny.get(FloorField.CAUSE)).contains(new RejectCause(1, "Busy"));
        assertThat(List.of(deny, ben.gets(FloorMessageType.REVOKE)))
                .allMatch(message -> message.has(FloorField.INDICATOR) == indicator);
    }

    @Test
    void aRelayRewritesAPeersDenialForMcop() {
        relayToAnnsMcopClient();

        ben.send(FloorMessage.of(FloorMessageType.DENY)
                .with(FloorField.CAUSE, RejectCause.of(1))
                .with(FloorField.INDICATOR, 0x8000));

        assertThat(HexFormat.of().formatHex(ann.floor.next().orElseThrow()))
                .isEqualTo("83cc0004%08x4d4350540206000142757379".formatted(ben.ssrc));
    }

    @Test
    void aRelayRepeatsAPeersFirstFloorTakenForMcop() {
        relayToAnnsMcopClient();

        ben.send(FloorMessage.of(FloorMessageType.TAKEN));
        fixture.pass(2000);

        assertThat(ann.told()).containsExactly("TAKEN", "TAKEN");
    }
}
