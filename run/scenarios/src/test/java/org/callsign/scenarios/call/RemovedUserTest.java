package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.RELEASE_REASON;

import java.util.List;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ReleaseReason;
import org.callsign.ports.call.CallControl;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;

/** A user who is disabled or deleted is in no call afterwards. */
class RemovedUserTest extends GroupScenario {
    private static final String ANN_DISABLED = ANN + ", status: false";

    private static void assertEndedByTheOperator(ScriptedCallDialog callDialog) {
        assertThat(callDialog.last("BYE").info().get(RELEASE_REASON)).contains(ReleaseReason.ADMINISTRATOR_ACTION);
    }

    @InBothLayouts
    void privateCallsEndForBothSidesWhicheverCalled(ServerLayout layout) {
        logOn(layout, site(""));
        ann.dial(ann.privateCall(BEN));
        ben.invited().answer();
        bob.dial(bob.privateCall(ANN));
        ann.invited().answer();

        s.edit(site("", ANN_DISABLED));

        assertThat(dialogs()).hasSize(4).allSatisfy(RemovedUserTest::assertEndedByTheOperator);
    }

    @InBothLayouts
    void callsThatStillRingEndToo(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog anns = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bobs = bob.dial(bob.privateCall(ANN));

        s.edit(site("", ANN_DISABLED));

        assertThat(List.of(ann.invited(), ben.invited())).allMatch(ScriptedCallDialog::cancelled);
        assertThat(List.of(anns, bobs)).extracting(ScriptedCallDialog::outcome).containsOnly("480");
    }

    @InBothLayouts
    void aGroupCallGoesOnForTheOthers(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        everyoneInACall(McpttInfo.EMPTY);

        s.edit(site(fire(ALL), BOB + ", status: false"));

        assertThat(bob.invited().up()).isFalse();
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BEN);
    }

    @InBothLayouts
    void aDeletionWhileTheServerWasDownEndsTheCallAndThePairsEmergency(ServerLayout layout) {
        logOn(layout, site(""));
        ann.dial(ann.privateCall(BEN, ScriptedCallClient.EMERGENCY));
        ben.invited().answer();

        s.a.crash();
        s.edit("users: [{id: " + BEN + "}]");
        s.a.start();
        s.settle();

        assertThat(dialogs()).hasSize(2).allSatisfy(RemovedUserTest::assertEndedByTheOperator);
        assertThat(s.a.ask(CallControl.class, CallControl::privateEmergencies)).isEmpty();
    }

    @InBothLayouts
    void theirRosterSubscriptionEndsEvenIfThePeerSaysNothing(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        ScriptedSubscription roster = ben.watchRoster(everyoneInACall(McpttInfo.EMPTY));
        assertThat(roster.state()).startsWith("active");
        s.world.network.blocked =
                sent -> sent.from().equals(s.a.address) && sent.to().equals(s.b.address);

        s.b.crash();
        s.edit(site(fire(ALL), BEN + ", status: false"));
        s.b.start();
        pass(1);

        assertThat(roster.state()).startsWith("terminated");
        assertThat(ben.dialogs).noneMatch(ScriptedCallDialog::up);
    }
}
