package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.codec.McpttInfo;
import org.callsign.conference.ConferenceFunction;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 10.1.3.4.3, 10.1.3.4.4 and 10.1.3.5: one roster from the functions of a temporary group's call. */
class TemporaryGroupRosterTest extends RosterScenario {
    private static final String INCIDENT = "sip:incident@a.org";
    private static final String REGROUPED =
            SITE + "  - {id: sip:incident@a.org, constituents: [sip:police@a.org, sip:fire@b.org]}\n";

    private ScriptedCallClient ann;
    private ScriptedCallClient amy;
    private ScriptedCallClient ben;
    private ScriptedCallClient bob;

    private void logOn(ServerLayout layout, String site) {
        s = new Scenario(layout, site);
        ann = radio(ANN, POLICE).holding(MEDIC);
        amy = radio(AMY, POLICE).answersAtOnce();
        ben = radio(BEN, FIRE).holding(CHIEF).answersAtOnce();
        bob = radio(BOB, FIRE).answersAtOnce();
    }

    private void allInOneCall(ServerLayout layout, String site) {
        logOn(layout, site);
        McpttInfo info = McpttInfo.EMPTY.with(McpttInfo.ASSOCIATED_GROUP_ID, GroupId.of(POLICE));
        assertThat(ann.dial(ann.groupCall(INCIDENT, info)).outcome()).startsWith("200");
    }

    @InBothLayouts
    void eachSideSeesTheWholeCallFromItsFirstNotifyAndThenItsAliases(ServerLayout layout) {
        allInOneCall(layout, REGROUPED);
        ScriptedSubscription anns = watch(ann, POLICE);
        ScriptedSubscription bobs = watch(bob, INCIDENT);
        assertThat(List.of(anns, bobs))
                .allSatisfy(subscription ->
                        assertThat(documents(subscription).get(0).users()).hasSize(4));
        assertThat(bobs.last().info()).isEqualTo(about(BOB).with(McpttInfo.CALLING_GROUP_ID, GroupId.of(FIRE)));
        assertThat(bobs.last().uriIn("P-Asserted-Identity")).hasValue(s.b.site().controlling());

        ann.agent.send(ann.phone().binding(true, MEDIC, POLICE));
        ben.agent.send(ben.phone().binding(true, CHIEF, FIRE));

        assertThat(List.of(anns, bobs))
                .allSatisfy(subscription -> assertThat(roster(subscription))
                        .containsExactlyInAnyOrder(ANN + " as " + MEDIC, AMY, BEN + " as " + CHIEF, BOB));
    }

    @InBothLayouts
    void aUserWhoLeavesIsNotEchoedBack(ServerLayout layout) {
        allInOneCall(layout, REGROUPED);
        List<ScriptedSubscription> watches = List.of(watch(ann, POLICE), watch(bob, FIRE));

        callDialog(ben).hangUp();
        callDialog(amy).hangUp();
        assertThat(watches)
                .allSatisfy(subscription -> assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, BOB));

        watches.forEach(subscription -> subscription.refresh(60));
        assertThat(watches)
                .allSatisfy(subscription -> assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, BOB));
    }

    @InBothLayouts
    void aFetchWaitsForTheOtherGroups(ServerLayout layout) {
        allInOneCall(layout, REGROUPED);

        assertThat(List.of(fetch(ann, POLICE), fetch(bob, FIRE)))
                .allSatisfy(fetch -> assertThat(roster(fetch)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB));
        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void theFunctionsFollowEachOtherOnlyWhileAClientSubscribes(ServerLayout layout) {
        allInOneCall(layout, REGROUPED);
        assertThat(subscribesBetweenServers()).isEmpty();
        List<ScriptedSubscription> watches = List.of(watch(bob, FIRE), watch(ben, FIRE));
        assertThat(subscribesBetweenServers()).hasSize(layout == ServerLayout.ONE_SERVER ? 0 : 2);

        watches.get(0).refresh(0);
        callDialog(amy).hangUp();
        assertThat(roster(watches.get(1))).containsExactlyInAnyOrder(ANN, BEN, BOB);
        watches.get(1).refresh(0);

        assertThat(storedSubscriptions()).isEmpty();
    }

    @InBothLayouts
    void aMergeJoinsTheRostersAndASplitPartsThem(ServerLayout layout) {
        logOn(layout, SITE);
        ann.dial(ann.groupCall(POLICE));
        ben.dial(ben.groupCall(FIRE));
        ScriptedSubscription anns = watch(ann, POLICE);
        ScriptedSubscription bobs = watch(bob, FIRE);

        s.edit(REGROUPED);
        pass(3);
        assertThat(List.of(anns, bobs))
                .allSatisfy(
                        subscription -> assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB));

        s.edit(SITE);
        assertThat(roster(anns)).containsExactlyInAnyOrder(ANN, AMY);
        assertThat(roster(bobs)).containsExactlyInAnyOrder(BEN, BOB);
        assertThat(List.of(anns, bobs)).extracting(ScriptedSubscription::state).containsOnly("active");
        assertThat(storedSubscriptions()).containsOnly("roster-subscriptions");
    }

    @InBothLayouts
    void theConstituentsOwnRuleDecidesForItsMembers(ServerLayout layout) {
        allInOneCall(
                layout, REGROUPED.replace("{id: sip:fire@b.org,", "{id: sip:fire@b.org, deny: [conference-state],"));

        assertThat(watch(bob, INCIDENT).outcome()).isEqualTo("403/138");
        assertThat(roster(watch(ann, INCIDENT))).hasSize(4);
    }

    @InBothLayouts
    void theWholeRosterGoesOnAfterAnUpdateOnEitherSide(ServerLayout layout) {
        allInOneCall(layout, REGROUPED);
        List<ScriptedSubscription> watches = List.of(watch(ann, POLICE), watch(bob, FIRE));

        for (SimulatedServer server : s.servers()) {
            server.stop(ConferenceFunction.class);
            server.start(ConferenceFunction.class);
            s.settle();
        }
        callDialog(ben).hangUp();
        callDialog(amy).hangUp();

        assertThat(watches)
                .allSatisfy(subscription -> assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, BOB));
    }

    @Test
    void aPeerWithoutTheBundleCostsOnlyItsUsersAndOnlyUntilItIsBack() {
        allInOneCall(ServerLayout.TWO_SERVERS, REGROUPED);
        s.b.stop(ConferenceFunction.class);
        ScriptedSubscription subscription = watch(ann, POLICE);
        assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, AMY);

        s.b.start(ConferenceFunction.class);
        pass(2);

        assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void rostersAgreeInTheEndOnANetworkThatLosesRepeatsAndReorders(long seed) {
        allInOneCall(ServerLayout.TWO_SERVERS, REGROUPED);
        s.world.random.setSeed(seed);
        s.world.network.loss = 0.2;
        s.world.network.repetition = 0.2;
        s.world.network.jitter = Duration.ofMillis(80);
        List<ScriptedSubscription> watches = List.of(watch(ann, POLICE), watch(bob, FIRE));
        callDialog(ben).hangUp();
        callDialog(amy).hangUp();

        pass(20);
        s.world.network.loss = 0;
        pass(5);

        assertThat(watches)
                .allSatisfy(subscription -> assertThat(roster(subscription)).containsExactlyInAnyOrder(ANN, BOB));
    }
}
