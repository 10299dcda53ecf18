package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.callsign.api.Urgency;
import org.callsign.api.view.CallView;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.PrivateEmergency;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;

/** The operator sees and cancels the emergency of a pair of users. */
class PrivateEmergencyControlTest extends CallScenario {
    private ScriptedCallDialog anns;
    private ScriptedCallDialog bens;

    private void emergencyCall(ServerLayout layout) {
        logOn(layout, site(""));
        anns = ann.dial(ann.privateCall(BEN, ScriptedCallClient.EMERGENCY));
        bens = ben.invited().answer();
    }

    private List<PrivateEmergency> listed() {
        return s.a.ask(CallControl.class, CallControl::privateEmergencies);
    }

    private boolean cancel(ScriptedCallClient one, ScriptedCallClient other) {
        boolean found = s.a.ask(CallControl.class, control -> control.cancelPrivateEmergency(one.user(), other.user()));
        s.settle();
        return found;
    }

    @InBothLayouts
    void bothPartiesOfTheCallAreTold(ServerLayout layout) {
        emergencyCall(layout);
        assertThat(cancel(ann, bob)).isFalse();
        assertThat(anns.got("INVITE")).isEmpty();

        assertThat(cancel(ben, ann)).isTrue();

        assertThat(List.of(anns, bens))
                .allSatisfy(callDialog ->
                        assertThat(indicators(callDialog.last("INVITE"))).containsExactly("emergency-ind=false"));
        assertThat(s.a.service(CallView.class).calls())
                .extracting(CallView.Call::urgency)
                .containsExactly(Urgency.NORMAL);
    }

    @InBothLayouts
    void itIsListedAfterTheCallAndARestartUntilItIsCancelled(ServerLayout layout) {
        emergencyCall(layout);
        anns.hangUp();
        s.a.restart();
        assertThat(listed()).containsExactly(new PrivateEmergency(ann.user(), ben.user()));

        assertThat(cancel(ann, ben)).isTrue();
        s.a.restart();

        assertThat(listed()).isEmpty();
        ann.dial(ann.privateCall(BEN));
        assertThat(header(ben.invited().invite(), "Resource-Priority")).isEmpty();
    }
}
