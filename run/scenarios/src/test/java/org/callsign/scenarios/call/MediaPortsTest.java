package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.NON_ACKNOWLEDGED_USERS;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Server;
import org.junit.jupiter.api.Test;

/** Calls on a server that runs out of media ports. Each leg takes three. */
class MediaPortsTest extends GroupScenario {
    private static void limit(Server server, int ordinaryLegs, int emergencyLegs) {
        server.media.put("ports", "20000-" + (19_999 + 3 * (ordinaryLegs + emergencyLegs)));
        server.media.put("emergency.ports", Integer.toString(3 * emergencyLegs));
        server.restart();
    }

    private static void assertIsRefusedForPorts(Line call) {
        assertThat(call.outcome()).isEqualTo("503");
        assertThat(header(call.response(), "Warning")).contains("no media port is free");
        assertThat(header(call.response(), "Retry-After")).isNotEmpty();
    }

    @InBothLayouts
    void aPrivateCallIsRefusedClearlyAndAnEmergencyTakesTheReserve(Layout layout) {
        logOn(layout, site(""));
        limit(s.a, 1, 2);
        ben.answersAtOnce();

        assertIsRefusedForPorts(ann.dial(ann.privateCall(BEN)));
        assertThat(ports(s.a)).isZero();
        assertThat(ann.dial(ann.privateCall(BEN, Radio.EMERGENCY)).outcome()).isEqualTo("200");
        assertIsRefusedForPorts(amy.dial(amy.privateCall(BEN, Radio.EMERGENCY)));
    }

    @InBothLayouts
    void aGroupCallIsRefusedClearlyAndAnEmergencyTakesTheReserve(Layout layout) {
        affiliateAll(layout, site(fire(ALL)));
        limit(s.a, 1, 3);

        assertIsRefusedForPorts(ben.dial(ben.groupCall(FIRE)));
        everyoneInACall(Radio.EMERGENCY);

        assertThat(participants(FIRE)).hasSize(4);
    }

    @InBothLayouts
    void theCallerLearnsThatMembersWereLeftOutAndAnUpgradeLetsThemJoin(Layout layout) {
        affiliateAll(layout, site(fire(allWith(BOB, "required: true"))));
        limit(s.a, 2, 2);
        bob.answersAtOnce();

        Line call = ben.dial(ben.groupCall(FIRE));
        assertThat(call.outcome()).isEqualTo("200/122");
        assertIsRefusedForPorts(ann.dial(ann.groupCall(FIRE)));

        call.reinvite(Radio.EMERGENCY);
        assertThat(ann.dial(ann.groupCall(FIRE)).outcome()).isEqualTo("200/123");
    }

    @InBothLayouts
    void aRequiredMemberWithoutPortsIsMissed(Layout layout) {
        String keys = allWith(BOB, "required: true").replace(ANN, "{id: " + ANN + ", required: true}");
        affiliateAll(layout, site(fire(keys)));
        limit(s.a, 2, 0);
        Stream.of(ann, bob).forEach(Radio::answersAtOnce);

        Line call = ben.dial(ben.groupCall(FIRE));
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
        affiliateAll(Layout.TWO_SERVERS, site(fire(ALL)));
        limit(s.b, 1, 4);

        assertIsRefusedForPorts(ben.dial(ben.groupCall(FIRE)));
        assertIsRefusedForPorts(ann.dial(ann.privateCall(BEN)));
        everyoneInACall(Radio.EMERGENCY);

        assertThat(participants(FIRE)).hasSize(4);
    }

    @InBothLayouts
    void aCallThatFindsNoPortsToMergeWithTriesAgain(Layout layout) {
        String groups = fire(ALL + ", hang-timer: 5m") + "  - {id: sip:medics@b.org, members: [sip:bob@b.org]}\n";
        logOn(layout, site(groups));
        Stream.of(ann, amy).forEach(radio -> radio.affiliated(FIRE).answersAtOnce());
        bob.affiliated("sip:medics@b.org").answersAtOnce();
        int legs = layout == Layout.ONE_SERVER ? 8 : 4;
        limit(s.a, legs, 0);
        ann.dial(ann.groupCall(FIRE));
        List<Line> others = Stream.generate(() -> ann.dial(ann.privateCall(AMY)))
                .limit(legs / 2 - 1)
                .toList();

        s.edit(site(groups + "  - {id: sip:incident@b.org, constituents: [sip:fire@a.org, sip:medics@b.org]}\n"));
        assertThat(bob.wasInvited()).isFalse();
        others.forEach(Line::hangUp);
        pass(5);

        assertThat(bob.invited().up()).isTrue();
    }
}
