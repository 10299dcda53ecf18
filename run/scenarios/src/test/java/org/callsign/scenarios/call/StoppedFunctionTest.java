package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import org.callsign.alias.AliasFunction;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

class StoppedFunctionTest extends CallScenario {
    @Test
    void aCallThatNeedsAStoppedFunctionIsAFaultAndOneThatIsBusyIsNot() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        ann.dial(ann.privateCall(BEN));
        ben.invited().respond(SipResponse.of(486));
        assertThat(causesOfFaults(s.a)).isEmpty();

        s.a.stop(AliasFunction.class);

        assertThat(ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF)).outcome())
                .isEqualTo("503");
        assertThat(causesOfFaults(s.a)).containsExactly("function_stopped");
    }
}
