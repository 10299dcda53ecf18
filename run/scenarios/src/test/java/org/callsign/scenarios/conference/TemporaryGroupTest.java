package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.codec.McpttInfo;
import org.callsign.conference.ConferenceFunction;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Server;
import org.callsign.scenarios.Watch;
import org.callsign.scenarios.call.Radio;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 10.1.3.4.3, 10.1.3.4.4 and 10.1.3.5: one roster from the functions of a temporary group's call. */
class TemporaryGroupTest extends RosterScenario {
    private static final String INCIDENT = "sip:incident@a.org";
    private static final String REGROUPED =
            SITE + "  - {id: sip:incident@a.org, constituents: [sip:police@a.org, sip:fire@b.org]}\n";

    private Radio ann;
    private Radio amy;
    private Radio ben;
    private Radio bob;

    private void logOn(Layout layout, String site) {
        s = new Scenario(layout, site);
        ann = radio(ANN, POLICE).holding(MEDIC);
        amy = radio(AMY, POLICE).answersAtOnce();
        ben = radio(BEN, FIRE).holding(CHIEF).answersAtOnce();
        bob = radio(BOB, FIRE).answersAtOnce();
    }

    private void allInOneCall(Layout layout, String site) {
        logOn(layout, site);
        McpttInfo info = McpttInfo.EMPTY.with(McpttInfo.ASSOCIATED_GROUP_ID, GroupId.of(POLICE));
        assertThat(ann.dial(ann.groupCall(INCIDENT, info)).outcome()).startsWith("200");
    }

    @InBothLayouts
    void eachSideSeesTheWholeCallFromItsFirstNotifyAndThenItsAliases(Layout layout) {
        allInOneCall(layout, REGROUPED);
        Watch anns = watch(ann, POLICE);
        Watch bobs = watch(bob, INCIDENT);
        assertThat(List.of(anns, bobs))
                .allSatisfy(watch -> assertThat(documents(watch).get(0).users()).hasSize(4));
        assertThat(bobs.last().info()).isEqualTo(about(BOB).with(McpttInfo.CALLING_GROUP_ID, GroupId.of(FIRE)));
        assertThat(bobs.last().uriIn("P-Asserted-Identity")).hasValue(s.b.site().controlling());

        ann.agent.send(ann.phone().binding(true, MEDIC, POLICE));
        ben.agent.send(ben.phone().binding(true, CHIEF, FIRE));

        assertThat(List.of(anns, bobs))
                .allSatisfy(watch -> assertThat(roster(watch))
                        .containsExactlyInAnyOrder(ANN + " as " + MEDIC, AMY, BEN + " as " + CHIEF, BOB));
    }

    @InBothLayouts
    void aUserWhoLeavesIsNotEchoedBack(Layout layout) {
        allInOneCall(layout, REGROUPED);
        List<Watch> watches = List.of(watch(ann, POLICE), watch(bob, FIRE));

        line(ben).hangUp();
        line(amy).hangUp();
        assertThat(watches).allSatisfy(watch -> assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, BOB));

        watches.forEach(watch -> watch.refresh(60));
        assertThat(watches).allSatisfy(watch -> assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, BOB));
    }

    @InBothLayouts
    void aFetchWaitsForTheOtherGroups(Layout layout) {
        allInOneCall(layout, REGROUPED);

        assertThat(List.of(fetch(ann, POLICE), fetch(bob, FIRE)))
                .allSatisfy(fetch -> assertThat(roster(fetch)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB));
        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void theFunctionsFollowEachOtherOnlyWhileAClientSubscribes(Layout layout) {
        allInOneCall(layout, REGROUPED);
        assertThat(subscribesBetweenServers()).isEmpty();
        List<Watch> watches = List.of(watch(bob, FIRE), watch(ben, FIRE));
        assertThat(subscribesBetweenServers()).hasSize(layout == Layout.ONE_SERVER ? 0 : 2);

        watches.get(0).refresh(0);
        line(amy).hangUp();
        assertThat(roster(watches.get(1))).containsExactlyInAnyOrder(ANN, BEN, BOB);
        watches.get(1).refresh(0);

        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void aMergeJoinsTheRostersAndASplitPartsThem(Layout layout) {
        logOn(layout, SITE);
        ann.dial(ann.groupCall(POLICE));
        ben.dial(ben.groupCall(FIRE));
        Watch anns = watch(ann, POLICE);
        Watch bobs = watch(bob, FIRE);

        s.edit(REGROUPED);
        pass(3);
        assertThat(List.of(anns, bobs))
                .allSatisfy(watch -> assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB));

        s.edit(SITE);
        assertThat(roster(anns)).containsExactlyInAnyOrder(ANN, AMY);
        assertThat(roster(bobs)).containsExactlyInAnyOrder(BEN, BOB);
        assertThat(List.of(anns, bobs)).extracting(Watch::state).containsOnly("active");
        assertThat(storedSubscriptions()).containsOnly("roster-subscriptions");
    }

    @InBothLayouts
    void theConstituentsOwnRuleDecidesForItsMembers(Layout layout) {
        allInOneCall(
                layout, REGROUPED.replace("{id: sip:fire@b.org,", "{id: sip:fire@b.org, deny: [conference-state],"));

        assertThat(watch(bob, INCIDENT).outcome()).isEqualTo("403/138");
        assertThat(roster(watch(ann, INCIDENT))).hasSize(4);
    }

    @InBothLayouts
    void theWholeRosterGoesOnAfterAnUpdateOnEitherSide(Layout layout) {
        allInOneCall(layout, REGROUPED);
        List<Watch> watches = List.of(watch(ann, POLICE), watch(bob, FIRE));

        for (Server server : s.servers()) {
            server.stop(ConferenceFunction.class);
            server.start(ConferenceFunction.class);
            s.settle();
        }
        line(ben).hangUp();
        line(amy).hangUp();

        assertThat(watches).allSatisfy(watch -> assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, BOB));
    }

    @Test
    void aPeerWithoutTheBundleCostsOnlyItsUsersAndOnlyUntilItIsBack() {
        allInOneCall(Layout.TWO_SERVERS, REGROUPED);
        s.b.stop(ConferenceFunction.class);
        Watch watch = watch(ann, POLICE);
        assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, AMY);

        s.b.start(ConferenceFunction.class);
        pass(2);

        assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void rostersAgreeInTheEndOnANetworkThatLosesRepeatsAndReorders(long seed) {
        allInOneCall(Layout.TWO_SERVERS, REGROUPED);
        s.world.random.setSeed(seed);
        s.world.network.loss = 0.2;
        s.world.network.repetition = 0.2;
        s.world.network.jitter = Duration.ofMillis(80);
        List<Watch> watches = List.of(watch(ann, POLICE), watch(bob, FIRE));
        line(ben).hangUp();
        line(amy).hangUp();

        pass(20);
        s.world.network.loss = 0;
        pass(5);

        assertThat(watches).allSatisfy(watch -> assertThat(roster(watch)).containsExactlyInAnyOrder(ANN, BOB));
    }
}
