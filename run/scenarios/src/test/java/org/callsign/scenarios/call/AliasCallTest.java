package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SessionType;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;

class AliasCallTest extends CallScenario {
    private static final McpttInfo AS_MEDIC = McpttInfo.EMPTY.with(FUNCTIONAL_ALIAS_URI, AliasId.of(MEDIC));

    @InBothLayouts
    void ringsEveryHolderButTheCallerAndNamesTheAlias(ServerLayout layout) {
        logOn(layout, site(""));
        Stream.of(amy, ben, bob).forEach(radio -> radio.holding(CHIEF));
        ScriptedCallDialog call = amy.dial(amy.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF));

        ScriptedCallDialog bobs = bob.invited().answer();

        assertThat(bobs.invite().info().get(CALLED_FUNCTIONAL_ALIAS_URI)).contains(AliasId.of(CHIEF));
        assertThat(call.response().info().get(CALLED_PARTY_ID)).contains(Uri.of(BOB));
        assertThat(ben.invited().cancelled()).isTrue();
        assertThat(amy.wasInvited()).isFalse();
    }

    @InBothLayouts
    void isRefusedWithoutAHolderOrByTheOwnersPolicy(ServerLayout layout) {
        logOn(layout, site(""));
        assertThat(ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF)).outcome())
                .isEqualTo("403/145");
        ben.holding(CHIEF);
        s.deploy((AliasResolutionPolicy) request -> Decision.deny("no"));

        assertThat(ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF)).outcome())
                .isEqualTo("403/100");
    }

    @InBothLayouts
    void aListOfSeveralAliasesIsRefusedAndNotCutShort(ServerLayout layout) {
        logOn(layout, site(""));
        ben.holding(CHIEF);
        McpttInfo info = McpttInfo.EMPTY.with(CALL_TO_FUNCTIONAL_ALIAS_IND, true);

        assertThat(ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, info, CHIEF, MEDIC))
                        .outcome())
                .isEqualTo("403/145");
        assertThat(ben.wasInvited()).isFalse();
    }

    @InBothLayouts
    void aPrivateCallIsRedirectedToOneHolder(ServerLayout layout) {
        logOn(layout, site(""));
        ben.holding(CHIEF);

        SipResponse redirection =
                ann.dial(ann.aliasCall(SessionType.PRIVATE, CHIEF)).response();

        assertThat(redirection.status()).isEqualTo(300);
        assertThat(redirection.info().get(REQUEST_URI)).contains(Uri.of(BEN));
        assertThat(header(redirection, "Contact")).contains(";gr=");
        assertThat(ben.wasInvited()).isFalse();
    }

    @InBothLayouts
    void theAllowedAliasListsApplyToAnActiveAliasOnly(ServerLayout layout) {
        String only = ", functional-alias-list: [{id: %s, list-of-allowed-fas-to-%s: [%1$s]}]";
        logOn(layout, site("", ANN + only.formatted(MEDIC, "call")));
        ben.holding(CHIEF).answersAtOnce();
        McpttInfo info = AS_MEDIC.with(CALL_TO_FUNCTIONAL_ALIAS_IND, true);
        assertThat(ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, info, CHIEF))
                        .outcome())
                .isEqualTo("200");
        assertThat(ben.invited().invite().info().get(FUNCTIONAL_ALIAS_URI)).isEmpty();

        ann.holding(MEDIC);
        assertThat(ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, info, CHIEF))
                        .outcome())
                .isEqualTo("403/171");
        s.edit(site("", BEN + only.formatted(CHIEF, "be-called-from")));
        assertThat(ann.dial(ann.inviteUsers(SessionType.FIRST_TO_ANSWER, info, CHIEF))
                        .outcome())
                .isEqualTo("403/172");
    }

    @InBothLayouts
    void aStoppedFeatureRefusesWhatNeedsItAndDropsNoCall(ServerLayout layout) {
        logOn(layout, site(""));
        ben.holding(CHIEF).answersAtOnce();
        ScriptedCallDialog call = ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF));

        s.a.stop(org.callsign.alias.AliasFunction.class);

        assertThat(ann.dial(ann.aliasCall(SessionType.FIRST_TO_ANSWER, CHIEF)).outcome())
                .isEqualTo("503");
        assertThat(ann.dial(ann.privateCall(BEN)).outcome()).isEqualTo("200");
        assertThat(call.up()).isTrue();
    }
}
