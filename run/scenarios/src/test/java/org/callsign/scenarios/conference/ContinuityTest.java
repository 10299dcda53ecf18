package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.callsign.call.CallService;
import org.callsign.codec.ConferenceInfo;
import org.callsign.conference.ConferenceFunction;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Server;
import org.callsign.scenarios.Watch;
import org.callsign.scenarios.call.Radio;
import org.callsign.sip.Response;

/** Subscriptions through stopped bundles, restarts, a failing disk and a bad network. */
class ContinuityTest extends RosterScenario {
    private Radio ann;

    private Watch annWatches(Layout layout) {
        s = new Scenario(layout, SITE);
        talking(BEN);
        ann = talking(ANN);
        return watch(ann, TALK);
    }

    @InBothLayouts
    void withTheBundleStoppedCallsWorkAndSubscribeGets489(Layout layout) {
        s = new Scenario(layout, SITE);
        s.b.stop(ConferenceFunction.class);

        Radio ben = talking(BEN);

        assertThat(watch(ben, TALK).outcome()).isEqualTo("489");
        assertThat(watch(talking(ANN), TALK).outcome()).isEqualTo("489");
    }

    @InBothLayouts
    void aSubscriptionGoesOnAfterAnUpdateWithAHigherVersion(Layout layout) {
        Watch watch = annWatches(layout);

        for (Server server : s.servers()) {
            server.stop(ConferenceFunction.class);
        }
        talking(BOB);
        s.servers().forEach(server -> server.start(ConferenceFunction.class));
        s.settle();
        assertThat(roster(watch)).containsExactly(BEN, ANN, BOB);

        talking(AMY);
        assertThat(roster(watch)).containsExactly(BEN, ANN, BOB, AMY);
        assertThat(documents(watch))
                .extracting(ConferenceInfo::version)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @InBothLayouts
    void aSubscriptionWhoseCallEndedMeanwhileIsEnded(Layout layout) {
        Watch watch = annWatches(layout);
        s.b.stop(ConferenceFunction.class);
        radios.forEach(radio -> line(radio).hangUp());

        s.b.start(ConferenceFunction.class);
        s.settle();

        assertThat(watch.state()).isEqualTo("terminated;reason=noresource");
    }

    @InBothLayouts
    void afterARestartASubscriptionGoesOnWithItsCall(Layout layout) {
        Watch watch = annWatches(layout);

        s.b.restart();
        pass(2);

        assertGoesOn(watch);
    }

    @InBothLayouts
    void whileTheCallBundleIsStoppedSubscribeGets503(Layout layout) {
        Watch watch = annWatches(layout);
        s.b.stop(CallService.class);
        assertThat(watch(radios.get(0), TALK).outcome()).isEqualTo("503");

        s.b.start(CallService.class);
        pass(2);

        assertGoesOn(watch);
    }

    private void assertGoesOn(Watch watch) {
        talking(BOB);
        assertThat(watch.state()).isEqualTo("active");
        assertThat(roster(watch)).containsExactly(BEN, ANN, BOB);
    }

    @InBothLayouts
    void subscribingAndNotifyingNeedNoDisk(Layout layout) {
        Watch earlier = annWatches(layout);
        Radio bob = radio(BOB, TALK);
        s.servers().forEach(server -> server.disk.failing = true);

        List<Watch> watches = List.of(earlier, watch(ann, TALK), watch(ann, TALK));
        bob.dial(bob.chatCall(TALK));

        assertThat(watches).allSatisfy(watch -> assertThat(roster(watch)).containsExactly(BEN, ANN, BOB));
    }

    @InBothLayouts
    void aSubscriberThatWasOutOfReachCatchesUp(Layout layout) {
        Watch watch = annWatches(layout);
        s.world.network.blocked = sent -> sent.to().equals(ann.agent.address);
        talking(BOB);
        pass(35);
        talking(AMY);

        s.world.network.blocked = sent -> false;
        pass(5);

        assertThat(roster(watch)).containsExactly(BEN, ANN, BOB, AMY);
    }

    @InBothLayouts
    void aClientThatHasForgottenItsSubscriptionLosesIt(Layout layout) {
        annWatches(layout);
        ann.agent.on("NOTIFY", notify -> notify.post(Response.DOES_NOT_EXIST));

        talking(BOB);

        assertThat(storedSubscriptions()).isEmpty();
    }
}
