package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;

import java.util.List;
import java.util.stream.IntStream;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** What a caller hears of a callee's other responses (TS 24.379 11.1.1.4.2). */
class ForwardedResponsesTest extends CallScenario {
    private static final String DESK = "<sip:desk@b.org>";

    @InBothLayouts
    void eachProvisionalResponseIsForwardedOnceWithItsBody(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited();
        McpttInfo info = McpttInfo.EMPTY.with(CALLED_PARTY_ID, Uri.of(BOB));

        bens.respond(SipResponse.of(181).with(Body.of(info)));
        IntStream.of(182, 182, 183, 180).forEach(status -> bens.respond(SipResponse.of(status)));

        assertThat(call.progress()).containsExactly(181, 182, 183, 180);
        assertThat(call.dialled.responses)
                .filteredOn(response -> response.status() == 181)
                .extracting(SipResponse::info)
                .containsExactly(info);
    }

    @Test
    void aCalleeCannotFloodTheCaller() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
        ScriptedCallDialog bens = ben.invited();

        IntStream.range(0, 30).forEach(place -> bens.respond(SipResponse.refusal(182, "place " + place)));

        assertThat(call.progress()).hasSize(16);
    }

    @InBothLayouts
    void aRedirectionKeepsItsTargetUnlessThatIsAProxy(ServerLayout layout) {
        logOn(layout, site(""));
        for (int status : List.of(300, 302, 305)) {
            ScriptedCallDialog call = ann.dial(ann.privateCall(BEN));
            ben.invited().respond(SipResponse.of(status).with("Contact", DESK));

            assertThat(call.outcome() + header(call.response(), "Contact"))
                    .isEqualTo(status == 305 ? "480" : status + DESK);
        }
    }
}
