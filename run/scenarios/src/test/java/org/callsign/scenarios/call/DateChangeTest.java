package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.event.AliasChange;
import org.callsign.api.event.CallRecord;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The date is set back by an hour during a call. */
class DateChangeTest extends GroupScenario {
    private ScriptedCallDialog call;

    @BeforeEach
    void allTalk() {
        affiliateAll(ServerLayout.ONE_SERVER, site(fire(ALL + ", hang-timer: 3h")));
        call = everyoneInACall(McpttInfo.EMPTY);
    }

    private void setTheDateBack() {
        s.world.dateCorrection = Duration.ofHours(-1);
    }

    @Test
    void theRecordHasTheTrueDuration() {
        List<CallRecord> records = new ArrayList<>();
        s.a.provide(new PluginEventPublisher() {
            @Override
            public void callEnded(CallRecord ended) {
                records.add(ended);
            }

            @Override
            public void aliasChanged(AliasChange change) {}
        });

        setTheDateBack();
        pass(60);
        dialogs().stream().filter(ScriptedCallDialog::up).forEach(ScriptedCallDialog::hangUp);

        assertThat(records)
                .map(ended -> Duration.between(ended.started(), ended.ended()).toSeconds())
                .containsExactly(60L);
    }

    @Test
    void aRestoredSessionIsRefreshedInTime() {
        setTheDateBack();
        s.a.restart();

        pass(1801);

        assertThat(ann.invited().got("INVITE")).hasSize(1);
    }

    @Test
    void aLegThatStaysBusyAfterATakeOverIsGivenUpInTime() {
        ben.onReinvite = reinvite -> reinvite.post(SipResponse.of(500));
        s.a.media.put("address", "127.0.0.9");
        s.a.restart();

        setTheDateBack();
        pass(40);

        assertThat(call.up()).isFalse();
        assertThat(causesOfFaults(s.a)).containsExactly("not_relocated");
    }
}
