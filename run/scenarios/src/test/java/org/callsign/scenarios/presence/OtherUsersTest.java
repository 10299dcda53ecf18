package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.ObservedState.pId;
import static org.callsign.scenarios.presence.ObservedState.tupleIds;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BOSS;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.codec.AffiliationCommand;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** Seeing and changing what another user has; with two servers, that user is served elsewhere. */
class OtherUsersTest {
    private Scenario s;
    private ScriptedClient boss;
    private ScriptedClient ann;
    private ScriptedClient cat;

    private void begin(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        boss = s.logOn(BOSS);
        ann = s.logOn(ANN);
        cat = s.logOn(CAT);
    }

    private static SipRequest recommendation(ScriptedClient from, String to) {
        AffiliationCommand command = new AffiliationCommand(List.of(GroupId.of(FIRE)), List.of());
        return from.request("MESSAGE").with(Body.of(from.info(to), command));
    }

    @InBothLayouts
    void eachNeedsItsPermission(ServerLayout layout) {
        begin(layout);

        assertThat(ann.watch(ann.affiliationStatus(CAT)).outcome()).isEqualTo("403");
        assertThat(ann.watch(ann.aliasStatus(CAT)).outcome()).isEqualTo("403");
        assertThat(ann.send(ann.affiliationsOf(cat, FIRE)).outcome()).isEqualTo("403");
        assertThat(ann.send(recommendation(ann, CAT)).outcome()).isEqualTo("403");
        assertThat(boss.watch(boss.affiliationStatus("sip:nobody@b.org")).outcome())
                .isEqualTo("404");
    }

    @InBothLayouts
    void mandatoryModeReplacesTheTargetsListAndEchoesThePId(ServerLayout layout) {
        begin(layout);
        cat.affiliate(MEDICS);
        ScriptedSubscription own = cat.watchAffiliations();
        ScriptedSubscription subscription = boss.watch(boss.affiliationStatus(CAT));
        assertThat(entries(subscription)).containsExactly("medics affiliated");

        SentRequest publish = boss.send(boss.affiliationsOf(cat, FIRE, HOME));

        assertThat(publish.header("SIP-ETag")).isNotNull();
        assertThat(entries(own)).isEqualTo(entries(subscription)).containsExactly("fire affiliated", "home affiliated");
        assertThat(subscription.notifies()).extracting(ObservedState::pId).contains(pId(publish.request));
        assertThat(boss.send(boss.affiliationsOf(cat).with("Expires", "60")).header("Min-Expires"))
                .isEqualTo(ScriptedClient.MAX);
    }

    @InBothLayouts
    void whatWasPublishedForAnAbsentClientSurvivesARestart(ServerLayout layout) {
        begin(layout);
        cat.logOff();
        boss.send(boss.affiliationsOf(cat, FIRE));

        s.b.restart();

        assertThat(atOwner(s, FIRE, CAT)).containsExactly(cat.client);
    }

    @InBothLayouts
    void negotiatedModeDeliversTheCommandAndChangesNothing(ServerLayout layout) {
        begin(layout);
        cat.on("MESSAGE", message -> message.post(SipResponse.OK));

        assertThat(boss.send(recommendation(boss, CAT)).outcome()).isEqualTo("200");

        SipRequest message = cat.next("MESSAGE").request;
        assertThat(message.info().get(McpttInfo.CALLING_USER_ID)).hasValue(boss.user);
        assertThat(message.part(AffiliationCommand.class).orElseThrow().affiliate())
                .containsExactly(GroupId.of(FIRE));
        assertThat(McpttHeaders.hasIcsi(message, "Accept-Contact")).isTrue();
        assertThat(atOwner(s, FIRE, CAT)).isEmpty();

        cat.logOff();
        assertThat(boss.send(recommendation(boss, CAT)).outcome()).isEqualTo("404");
    }

    @InBothLayouts
    void anotherUsersAliasesCanBeFetchedAndFollowedButNeverChanged(ServerLayout layout) {
        begin(layout);
        cat.activate(CREW);
        ScriptedSubscription fetch = boss.watch(boss.aliasStatus(CAT).with("Expires", "0"));
        ScriptedSubscription subscription = boss.watch(boss.aliasStatus(CAT));

        cat.activate(CHIEF);

        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(entries(fetch)).containsExactly("crew activated");
        assertThat(entries(subscription)).containsExactly("chief activated");
        assertThat(tupleIds(subscription)).containsExactly(cat.client.value());
        assertThat(boss.send(boss.aliases(false).with(cat.aliases(false).body()))
                        .outcome())
                .isEqualTo("403");
    }

    @InBothLayouts
    void aPolicyWidensThePermissionAndItsRemovalEndsTheSubscriptions(ServerLayout layout) {
        begin(layout);
        s.deploy(
                (AffiliationAccessPolicy) request -> Decision.allow(), (AliasStatusPolicy) request -> Decision.allow());
        ScriptedSubscription groups = ann.watch(ann.affiliationStatus(CAT));
        ScriptedSubscription aliases = ann.watch(ann.aliasStatus(CAT));
        assertThat(List.of(groups.state(), aliases.state())).containsOnly("active");

        s.deploy();

        assertThat(List.of(groups.state(), aliases.state())).containsOnly("terminated;reason=rejected");
        assertThat(groups.last().body().isEmpty()).isTrue();
    }

    @InBothLayouts
    void aDenialAtTheTargetsServerReachesTheClient(ServerLayout layout) {
        begin(layout);
        ScriptedSubscription subscription = boss.watch(boss.affiliationStatus(CAT));

        s.b.deploy((AffiliationAccessPolicy) request -> Decision.deny("private"));

        assertThat(boss.watch(boss.affiliationStatus(CAT)).outcome()).isEqualTo("403/100");
        assertThat(subscription.state()).isEqualTo("terminated;reason=rejected");
    }

    @InBothLayouts
    void aSubscriptionOutlivesBothServersAndEndsOnBoth(ServerLayout layout) {
        begin(layout);
        ScriptedSubscription subscription = boss.watch(boss.affiliationStatus(CAT));
        s.servers().forEach(SimulatedServer::restart);

        cat.affiliate(FIRE);
        assertThat(entries(subscription)).containsExactly("fire affiliated");

        assertThat(subscription.refresh(0).outcome()).isEqualTo("200");
        assertThat(s.servers())
                .flatExtracting(server -> server.disk.tables().keySet())
                .doesNotContain("affiliation-subscriptions", "affiliation-relayed", "affiliation-upstream");
    }
}
