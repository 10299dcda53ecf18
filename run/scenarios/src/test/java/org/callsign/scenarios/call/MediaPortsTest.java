package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.NON_ACKNOWLEDGED_USERS;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.codec.McpttInfo;
import org.callsign.media.internal.MediaEngine;
import org.callsign.ports.media.Media;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls on a server that runs out of media ports. Each leg takes three. */
class MediaPortsTest extends GroupScenario {
    private static void limit(SimulatedServer server, int ordinaryLegs, int emergencyLegs) {
        server.media.put("ports", "20000-" + (19_999 + 3 * (ordinaryLegs + emergencyLegs)));
        server.media.put("emergency.ports", Integer.toString(3 * emergencyLegs));
        server.restart();
    }

    private static void assertIsRefusedForPorts(ScriptedCallDialog call) {
        assertThat(call.outcome()).isEqualTo("503");
        assertThat(header(call.response(), "Warning")).contains("no media port is free");
        assertThat(header(call.response(), "Retry-After")).isNotEmpty();
    }

    /** The port that this client was last told turns out to be another program's. */
    private void losePort(String user, ScriptedCallDialog callDialog) {
        SimulatedServer server = s.serverOf(user);
        int port = SimulatedMedia.described(callDialog).speech().orElseThrow().port();
        server.run(() -> ((MediaEngine) server.service(Media.class)).losePort(port));
        s.settle();
    }

    @InBothLayouts
    void aLegThatLosesItsPortsAndFindsNoOthersIsEndedWithTheCause(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        limit(s.serverOf(BEN), 4, 0);
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();

        losePort(BOB, bobs);

        assertThat(header(bobs.last("BYE"), "Reason")).contains("cause=503", "no media port is free");
        assertThat(call.up()).isTrue();
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BEN);
    }

    @InBothLayouts
    void aCallIsRefusedIfItsRingingCalleeLosesItsPortsAndFindsNoOthers(ServerLayout layout) {
        logOn(layout, site(""));
        limit(s.serverOf(BEN), 2, 0);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.of(180));

        losePort(BEN, bens);

        assertIsRefusedForPorts(call);
        assertThat(bens.cancelled()).isTrue();
    }

    @Test
    void aCallerWhoLosesItsPortsAndFindsNoOthersIsRefused() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        limit(s.a, 2, 0);
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited().respond(SipResponse.of(180));

        s.a.run(() -> ((MediaEngine) s.a.service(Media.class)).losePort(20_000));
        s.settle();

        assertIsRefusedForPorts(call);
        assertThat(bens.cancelled()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {488, 491, 500})
    void aClientThatWillNotFollowItsLegToOtherPortsIsDropped(int status) {
        affiliateAll(ServerLayout.ONE_SERVER, site(fire(ALL + ", hang-timer: 1h")));
        ScriptedCallDialog call = everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();
        bob.onReinvite = reinvite -> reinvite.post(SipResponse.of(status));

        losePort(BOB, bobs);
        pass(80);

        assertThat(List.of(call.up(), bobs.up())).containsExactly(true, false);
        assertThat(causesOfFaults(s.a)).containsExactly("not_relocated");
    }

    @Test
    void aClientThatFailsOnceIsToldTheOtherPortsAgain() {
        affiliateAll(ServerLayout.ONE_SERVER, site(fire(ALL)));
        everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();
        bob.onReinvite = reinvite -> reinvite.post(bobs.got("INVITE").size() == 1 ? SipResponse.of(500) : bob.ok());

        losePort(BOB, bobs);
        pass(5);

        assertThat(bobs.got("INVITE")).hasSize(2);
        assertThat(SimulatedMedia.carries(s, s.a, bob, ben)).isTrue();
        assertThat(causesOfFaults(s.a)).isEmpty();
    }

    @InBothLayouts
    void aPrivateCallIsRefusedClearlyAndAnEmergencyTakesTheReserve(ServerLayout layout) {
        logOn(layout, site(""));
        limit(s.a, 1, 2);
        ben.answersAtOnce();

        assertIsRefusedForPorts(ann.dial(ann.privateCall(BEN)));
        assertThat(ports(s.a)).isZero();
        assertThat(ann.dial(ann.privateCall(BEN, ScriptedCallClient.EMERGENCY)).outcome())
                .isEqualTo("200");
        assertIsRefusedForPorts(amy.dial(amy.privateCall(BEN, ScriptedCallClient.EMERGENCY)));
    }

    @InBothLayouts
    void aGroupCallIsRefusedClearlyAndAnEmergencyTakesTheReserve(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        limit(s.a, 1, 3);

        assertIsRefusedForPorts(ben.dial(ben.groupCall(FIRE)));
        everyoneInACall(ScriptedCallClient.EMERGENCY);

        assertThat(participants(FIRE)).hasSize(4);
    }

    @InBothLayouts
    void theCallerLearnsThatMembersWereLeftOutAndAnUpgradeLetsThemJoin(ServerLayout layout) {
        affiliateAll(layout, site(fire(allWith(BOB, "required: true"))));
        limit(s.a, 2, 2);
        bob.answersAtOnce();

        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));
        assertThat(call.outcome()).isEqualTo("200/122");
        assertIsRefusedForPorts(ann.dial(ann.groupCall(FIRE)));

        call.reinvite(ScriptedCallClient.EMERGENCY);
        assertThat(ann.dial(ann.groupCall(FIRE)).outcome()).isEqualTo("200/123");
    }

    @InBothLayouts
    void aRequiredMemberWithoutPortsIsMissed(ServerLayout layout) {
        String keys = allWith(BOB, "required: true").replace(ANN, "{id: " + ANN + ", required: true}");
        affiliateAll(layout, site(fire(keys)));
        limit(s.a, 2, 0);
        Stream.of(ann, bob).forEach(ScriptedCallClient::answersAtOnce);

        ScriptedCallDialog call = ben.dial(ben.groupCall(FIRE));
        assertThat(call.outcome()).isEqualTo("200/111/122");
        assertThat(call.last("INFO").info().get(NON_ACKNOWLEDGED_USERS).orElseThrow())
                .containsExactlyInAnyOrder(amy.user(), bob.user());
        call.hangUp();

        s.edit(site(
                fire(keys + ", action-upon-expiration-of-timeout-for-acknowledgement-of-required-members: abandon")));
        assertThat(ben.dial(ben.groupCall(FIRE)).outcome()).isEqualTo("503/112");
    }

    @Test
    void aParticipatingFunctionHasAReserveForItsRelaysInBothDirections() {
        affiliateAll(ServerLayout.TWO_SERVERS, site(fire(ALL)));
        limit(s.b, 1, 4);

        assertIsRefusedForPorts(ben.dial(ben.groupCall(FIRE)));
        assertIsRefusedForPorts(ann.dial(ann.privateCall(BEN)));
        everyoneInACall(ScriptedCallClient.EMERGENCY);

        assertThat(participants(FIRE)).hasSize(4);
    }

    @InBothLayouts
    void aCallThatFindsNoPortsToMergeWithTriesAgain(ServerLayout layout) {
        String groups = fire(ALL + ", hang-timer: 5m") + "  - {id: sip:medics@b.org, members: [sip:bob@b.org]}\n";
        logOn(layout, site(groups));
        Stream.of(ann, amy).forEach(radio -> radio.affiliated(FIRE).answersAtOnce());
        bob.affiliated("sip:medics@b.org").answersAtOnce();
        int legs = layout == ServerLayout.ONE_SERVER ? 8 : 4;
        limit(s.a, legs, 0);
        ann.dial(ann.groupCall(FIRE));
        List<ScriptedCallDialog> others = Stream.generate(() -> ann.dial(ann.privateCall(AMY)))
                .limit(legs / 2 - 1)
                .toList();

        s.edit(site(groups + "  - {id: sip:incident@b.org, constituents: [sip:fire@a.org, sip:medics@b.org]}\n"));
        assertThat(bob.wasInvited()).isFalse();
        others.forEach(ScriptedCallDialog::hangUp);
        pass(5);

        assertThat(bob.invited().up()).isTrue();
    }
}
