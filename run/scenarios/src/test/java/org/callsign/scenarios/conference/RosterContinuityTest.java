package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.callsign.call.CallService;
import org.callsign.codec.ConferenceInfo;
import org.callsign.conference.ConferenceFunction;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** Subscriptions through stopped bundles, restarts, a failing disk and a bad network. */
class RosterContinuityTest extends RosterScenario {
    private ScriptedCallClient ann;

    private ScriptedSubscription annWatches(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        talking(BEN);
        ann = talking(ANN);
        return watch(ann, TALK);
    }

    @InBothLayouts
    void withTheBundleStoppedCallsWorkAndSubscribeGets489(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        s.b.stop(ConferenceFunction.class);

        ScriptedCallClient ben = talking(BEN);

        assertThat(watch(ben, TALK).outcome()).isEqualTo("489");
        assertThat(watch(talking(ANN), TALK).outcome()).isEqualTo("489");
    }

    @InBothLayouts
    void aSubscriptionGoesOnAfterAnUpdateWithAHigherVersion(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);

        for (SimulatedServer server : s.servers()) {
            server.stop(ConferenceFunction.class);
        }
        talking(BOB);
        s.servers().forEach(server -> server.start(ConferenceFunction.class));
        s.settle();
        assertThat(roster(subscription)).containsExactly(BEN, ANN, BOB);

        talking(AMY);
        assertThat(roster(subscription)).containsExactly(BEN, ANN, BOB, AMY);
        assertThat(documents(subscription))
                .extracting(ConferenceInfo::version)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aRelayedSubscriptionOutlivesAPeerWhoseBundleIsLate() {
        ScriptedSubscription subscription = annWatches(ServerLayout.TWO_SERVERS);

        s.b.stop(ConferenceFunction.class);
        s.a.restart();
        s.pass(Duration.ofSeconds(20));
        s.b.start(ConferenceFunction.class);
        s.pass(Duration.ofSeconds(40));
        talking(BOB);

        assertThat(subscription.state()).isEqualTo("active");
        assertThat(roster(subscription)).containsExactly(BEN, ANN, BOB);
    }

    @InBothLayouts
    void aSubscriptionWhoseCallEndedMeanwhileIsEnded(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        s.b.stop(ConferenceFunction.class);
        radios.forEach(radio -> callDialog(radio).hangUp());

        s.b.start(ConferenceFunction.class);
        s.settle();

        assertThat(subscription.state()).isEqualTo("terminated;reason=noresource");
    }

    @InBothLayouts
    void afterARestartASubscriptionGoesOnWithItsCall(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);

        s.b.restart();
        pass(2);

        assertGoesOn(subscription);
    }

    @InBothLayouts
    void whileTheCallBundleIsStoppedSubscribeGets503(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        s.b.stop(CallService.class);
        assertThat(watch(radios.get(0), TALK).outcome()).isEqualTo("503");

        s.b.start(CallService.class);
        pass(2);

        assertGoesOn(subscription);
    }

    private void assertGoesOn(ScriptedSubscription subscription) {
        talking(BOB);
        assertThat(subscription.state()).isEqualTo("active");
        assertThat(roster(subscription)).containsExactly(BEN, ANN, BOB);
    }

    @InBothLayouts
    void subscribingAndNotifyingNeedNoDisk(ServerLayout layout) {
        ScriptedSubscription earlier = annWatches(layout);
        ScriptedCallClient bob = radio(BOB, TALK);
        s.servers().forEach(server -> server.disk.failing = true);

        List<ScriptedSubscription> watches = List.of(earlier, watch(ann, TALK), watch(ann, TALK));
        bob.dial(bob.chatCall(TALK));

        assertThat(watches)
                .allSatisfy(subscription -> assertThat(roster(subscription)).containsExactly(BEN, ANN, BOB));
    }

    @InBothLayouts
    void aSubscriberThatWasOutOfReachCatchesUp(ServerLayout layout) {
        ScriptedSubscription subscription = annWatches(layout);
        s.world.network.blocked = sent -> sent.to().equals(ann.agent.address);
        talking(BOB);
        pass(35);
        talking(AMY);

        s.world.network.blocked = sent -> false;
        pass(5);

        assertThat(roster(subscription)).containsExactly(BEN, ANN, BOB, AMY);
    }

    @InBothLayouts
    void aClientThatHasForgottenItsSubscriptionLosesIt(ServerLayout layout) {
        annWatches(layout);
        ann.agent.on("NOTIFY", notify -> notify.post(SipResponse.DOES_NOT_EXIST));

        talking(BOB);

        assertThat(storedSubscriptions()).isEmpty();
    }
}
