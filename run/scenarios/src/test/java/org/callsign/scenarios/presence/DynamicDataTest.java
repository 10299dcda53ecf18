package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.tupleIds;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;
import static org.callsign.scenarios.presence.PresenceSites.with;

import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.DynamicDataPolicy;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.codec.SimpleFilter.Item;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;

/** Group dynamic data (TS 24.379 9.2.2.2.16, 9.2.2.3.9, 9.2.2.3.10). */
class DynamicDataTest {
    private Scenario s;
    private ScriptedClient ann;

    private void begin(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ann = s.logOn(ANN);
    }

    @InBothLayouts
    void listsTheAffiliatedUsersAndTheirAliasesAsTheyChange(ServerLayout layout) {
        begin(layout);
        ScriptedSubscription subscription = ann.watch(ann.dynamicData(FIRE));
        ScriptedClient cat = s.logOn(CAT);

        ann.affiliate(FIRE);
        cat.affiliate(FIRE);
        cat.activate(CHIEF);

        assertThat(subscription.presence().entity()).hasToString(FIRE);
        assertThat(tupleIds(subscription)).containsExactly(ANN, CAT);
        assertThat(subscription.presence().affiliations())
                .hasSize(2)
                .allMatch(one -> one.expires().isPresent());
        assertThat(subscription.presence().tuples().get(1).aliases())
                .containsExactly(Presence.FunctionalAlias.of(AliasId.of(CHIEF)));

        cat.logOff();
        assertThat(tupleIds(subscription)).containsExactly(ANN);
    }

    @InBothLayouts
    void sendsOnlyWhatTheFilterNames(ServerLayout layout) {
        begin(layout);
        ScriptedSubscription subscription = ann.watch(ann.dynamicData(FIRE, Item.CALL_ONGOING, Item.REGROUP_ALIAS));

        ann.affiliate(FIRE);
        assertThat(subscription.notifies()).hasSize(1);
        assertThat(subscription.presence().additionalData().orElseThrow().callOngoing())
                .hasValue(false);

        s.edit(with(
                "aliases:",
                "  - {id: \"sip:both@b.org\", constituents: [\"" + FIRE + "\", \"" + MEDICS + "\"]}\naliases:"));
        assertThat(subscription.presence().additionalData().orElseThrow().regroupAlias())
                .hasValue(Uri.of("sip:both@b.org"));
        assertThat(subscription.presence().tuples()).isEmpty();
    }

    @InBothLayouts
    void theFilterMayAlsoNameTheGroupAsTheDraftHasIt(ServerLayout layout) {
        begin(layout);
        ann.affiliate(FIRE);
        Body body = Body.of(ann.info(FIRE), SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, FIRE));

        assertThat(tupleIds(ann.watch(ann.dynamicData(FIRE).with(body).with("Expires", "0"))))
                .containsExactly(ANN);
    }

    @InBothLayouts
    void refusesABriefLifetimeAnUnknownGroupAndANonMember(ServerLayout layout) {
        begin(layout);
        ScriptedClient eve = s.logOn(EVE);

        assertThat(ann.watch(ann.dynamicData(FIRE).with("Expires", "3600")).outcome())
                .isEqualTo("423");
        assertThat(ann.watch(ann.dynamicData("sip:nothing@b.org")).outcome()).isEqualTo("403");
        assertThat(eve.watch(eve.dynamicData(FIRE)).outcome()).isEqualTo("403");
    }

    @InBothLayouts
    void isAuthorisedAgainWhenThePoliciesOrTheSiteChange(ServerLayout layout) {
        begin(layout);
        ScriptedClient eve = s.logOn(EVE);
        s.deploy((DynamicDataPolicy) request -> request.member() ? Decision.abstain() : Decision.allow());
        ScriptedSubscription guest = eve.watch(eve.dynamicData(FIRE));
        ScriptedSubscription member = ann.watch(ann.dynamicData(FIRE));

        s.deploy();
        assertThat(guest.state()).isEqualTo("terminated;reason=rejected");
        assertThat(member.state()).isEqualTo("active");

        s.edit(with("fire@b.org\", members", "fire@b.org\", deny: [getting-affiliation-list], members"));
        assertThat(member.state()).isEqualTo("terminated;reason=rejected");
    }
}
