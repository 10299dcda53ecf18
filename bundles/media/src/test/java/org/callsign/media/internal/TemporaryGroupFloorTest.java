package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.callsign.codec.FloorRequest;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.TrackInfo;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.junit.jupiter.api.Test;

/** Two constituents, north with Ann and Ben and south with Cat and Dan, under one controlling function. */
class TemporaryGroupFloorTest {
    private final MediaFixture fixture = MediaFixture.inMemory();
    private final MediaEngine media = fixture.engine();
    private final MediaSession centre = fixture.open(media, TestCallSettings.temporary(TestCallSettings.group()));
    private final MediaSession north = fixture.open(media, TestCallSettings.group());
    private final MediaSession south = fixture.open(media, TestCallSettings.group());
    private final TestMediaClient ann = fixture.client("ann");
    private final TestMediaClient ben = fixture.client("ben");
    private final TestMediaClient cat = fixture.client("cat");
    private final TestMediaClient dan = fixture.client("dan");

    private void runApart() {
        ann.joins(north);
        ben.joins(north);
        cat.joins(south);
        dan.joins(south);
        TestMediaClient.settle(ann, ben, cat, dan);
    }

    private MediaLeg merge(MediaSession constituent) {
        TestCallSettings.Trunk trunk = TestCallSettings.trunk(centre, constituent);
        fixture.run();
        fixture.events.clear();
        trunk.up().connect();
        fixture.events(MediaEvent.Merged.class)
                .get(0)
                .talker()
                .ifPresentOrElse(trunk.down()::connect, trunk.down()::connect);
        return trunk.up();
    }

    private MediaLeg runTogether() {
        runApart();
        merge(south);
        MediaLeg upstream = merge(north);
        centre.ready();
        TestMediaClient.settle(ann, ben, cat, dan);
        return upstream;
    }

    @Test
    void theBetterTalkerKeepsTheFloorAndTheQueueSurvives() {
        runApart();
        ann.press(5);
        ben.press(1);
        cat.press(2);
        TestMediaClient.settle(ann, ben, cat, dan);
        merge(north);
        FloorRequest report =
                fixture.events(MediaEvent.Merged.class).get(0).talker().orElseThrow();
        assertThat(List.of(report.user(), report.priority()))
                .containsExactly(ann.who.user().orElseThrow(), 5);
        merge(south);
        cat.say("still ours");
        centre.ready();
        ann.say("to all");
        assertThat(cat.told()).containsExactly("REVOKE 4", "TAKEN ann");
        assertThat(dan.heard()).containsExactly("still ours", "to all");
        assertThat(ben.heard()).containsExactly("to all");
        assertThat(ann.heard()).isEmpty();

        ann.release();
        assertThat(ben.told()).endsWith("GRANTED");
        assertThat(ann.told()).containsExactly("GRANTED", "TAKEN ben");
        assertThat(dan.told()).containsExactly("TAKEN ann", "TAKEN ben");
    }

    @Test
    void aCallersImplicitRequestGoesUpThroughHerOwnGroup() {
        ann.parameters = "mc_implicit_request";
        ann.dials(north);
        MediaLeg up = north.offer(Participant.CONTROLLING).orElseThrow();
        MediaLeg down = centre.answer(Participant.NON_CONTROLLING, RemoteSdp.local(up.sdp()))
                .orElseThrow();
        TestCallSettings.Trunk trunk = TestCallSettings.trunk(centre, south);
        cat.isInvitedTo(south);
        trunk.connect();
        ann.leg.connect();
        assertThat(up.accept(RemoteSdp.local(down.sdp()))).isTrue();
        up.connect();
        down.connect();
        assertThat(ann.told()).isEmpty();
        centre.ready();
        assertThat(ann.gets(FloorMessageType.GRANTED).get(FloorField.INDICATOR))
                .contains(FloorCodes.INDICATOR_NORMAL | FloorCodes.INDICATOR_TEMPORARY_GROUP);
        assertThat(cat.told()).containsExactly("TAKEN ann");
    }

    @Test
    void theCallersGroupRunsAloneIfTheControllingFunctionRefuses() {
        ann.parameters = "mc_implicit_request";
        ann.dials(north);
        north.offer(Participant.CONTROLLING).orElseThrow().close();
        ben.isInvitedTo(north);
        ann.leg.connect();
        assertThat(ben.told()).containsExactly("TAKEN ann");
    }

    @Test
    void aConstituentAuthorisesItsMembersAndRevokesTheirMediaItself() {
        ben.parameters = "";
        runTogether();
        cat.press(1);
        ben.send(FloorMessage.of(FloorMessageType.REQUEST)
                .with(FloorField.PRIORITY, 200)
                .with(FloorField.TRACK_INFO, new TrackInfo(true, "dispatcher", List.of(1))));
        ben.say("unasked");
        ben.send(FloorMessage.of(FloorMessageType.RELEASE).withAckRequired(true));
        assertThat(ben.told()).containsExactly("TAKEN cat", "DENY 1", "REVOKE 3", "ACK", "TAKEN cat");
        assertThat(dan.heard()).isEmpty();
        assertThat(cat.told()).containsExactly("GRANTED");
    }

    @Test
    void whoeverLeavesGivesUpTheFloorAndThePlaceInTheQueue() {
        runTogether();
        ann.press();
        ben.press();
        ben.leg.close();
        ann.leg.close();
        assertThat(cat.told()).containsExactly("TAKEN ann", "IDLE");
    }

    @Test
    void afterASplitTheTalkerGoesOnAndTheQueueIsServed() {
        MediaLeg upstream = runTogether();
        ann.press();
        ben.press();
        upstream.close();
        ann.say("ours again");
        ann.release();
        assertThat(ben.heard()).containsExactly("ours again");
        assertThat(dan.heard()).isEmpty();
        assertThat(ben.told()).endsWith("GRANTED");
    }

    @Test
    void onlyTheControllingFunctionReportsInactivity() {
        runTogether();
        fixture.pass(30_000);
        assertThat(fixture.events(MediaEvent.Inactive.class)).hasSize(1);
    }
}
