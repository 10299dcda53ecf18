package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import org.callsign.api.Uri;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;

/** The invitations that a client with {@code compatibility: mcop} needs, and that no other client gets. */
class McopInvitationTest extends GroupScenario {
    private static final String SITE = site(fire(ALL + ", type: chat"), BEN + ", compatibility: mcop");

    @InBothLayouts
    void aFirstToAnswerCallComesAsAPrivateCallThatNamesTheCalledParty(ServerLayout layout) {
        logOn(layout, SITE);
        ScriptedCallDialog call = ann.dial(ann.firstToAnswer(BEN, BOB));
        ScriptedCallDialog bens = ben.invited();
        McpttInfo standard = bob.invited().invite().info();

        assertThat(bens.invite().info())
                .isEqualTo(standard.with(REQUEST_URI, Uri.of(BEN))
                        .with(SESSION_TYPE, SessionType.PRIVATE)
                        .with(CALLED_PARTY_ID, Uri.of(BEN)));
        assertThat(standard.get(SESSION_TYPE)).contains(SessionType.FIRST_TO_ANSWER);
        assertThat(standard.has(CALLED_PARTY_ID)).isFalse();
        bens.answer();
        assertThat(call.outcome()).isEqualTo("200");
    }

    @InBothLayouts
    void aPrivateCallNamesBothPartiesAndTheEmergency(ServerLayout layout) {
        logOn(layout, SITE);
        ann.dial(ann.privateCall(BEN, ScriptedCallClient.EMERGENCY));

        McpttInfo info = ben.invited().invite().info();
        assertThat(info.get(CALLED_PARTY_ID)).contains(Uri.of(BEN));
        assertThat(info.get(CALLING_USER_ID)).contains(ann.user());
        assertThat(indicators(info)).contains("emergency-ind=true");
    }

    @InBothLayouts
    void anEmergencyChatCallIsAnsweredAutomatically(ServerLayout layout) {
        affiliateAll(layout, SITE);
        ann.dial(ann.chatCall(FIRE, ScriptedCallClient.EMERGENCY));

        assertThat(header(ben.invited().invite(), "Answer-Mode")).isEqualTo("Auto");
        assertThat(header(bob.invited().invite(), "Answer-Mode")).isEmpty();
    }
}
