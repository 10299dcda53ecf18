package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.Seen.atOwner;
import static org.callsign.scenarios.presence.Seen.entries;
import static org.callsign.scenarios.presence.Seen.pId;
import static org.callsign.scenarios.presence.Seen.tupleIds;
import static org.callsign.scenarios.presence.Sites.ANN;
import static org.callsign.scenarios.presence.Sites.BOSS;
import static org.callsign.scenarios.presence.Sites.CAT;
import static org.callsign.scenarios.presence.Sites.CHIEF;
import static org.callsign.scenarios.presence.Sites.CREW;
import static org.callsign.scenarios.presence.Sites.FIRE;
import static org.callsign.scenarios.presence.Sites.HOME;
import static org.callsign.scenarios.presence.Sites.MEDICS;
import static org.callsign.scenarios.presence.Sites.SITE;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.policy.AffiliationAccessPolicy;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.codec.AffiliationCommand;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.Exchange;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Server;
import org.callsign.scenarios.Watch;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** Seeing and changing what another user has; with two servers, that user is served elsewhere. */
class OtherUsersTest {
    private Scenario s;
    private Phone boss;
    private Phone ann;
    private Phone cat;

    private void begin(Layout layout) {
        s = new Scenario(layout, SITE);
        boss = s.logOn(BOSS);
        ann = s.logOn(ANN);
        cat = s.logOn(CAT);
    }

    private static Request recommendation(Phone from, String to) {
        AffiliationCommand command = new AffiliationCommand(List.of(GroupId.of(FIRE)), List.of());
        return from.request("MESSAGE").with(Body.of(from.info(to), command));
    }

    @InBothLayouts
    void eachNeedsItsPermission(Layout layout) {
        begin(layout);

        assertThat(ann.watch(ann.affiliationStatus(CAT)).outcome()).isEqualTo("403");
        assertThat(ann.watch(ann.aliasStatus(CAT)).outcome()).isEqualTo("403");
        assertThat(ann.send(ann.affiliationsOf(cat, FIRE)).outcome()).isEqualTo("403");
        assertThat(ann.send(recommendation(ann, CAT)).outcome()).isEqualTo("403");
        assertThat(boss.watch(boss.affiliationStatus("sip:nobody@b.org")).outcome())
                .isEqualTo("404");
    }

    @InBothLayouts
    void mandatoryModeReplacesTheTargetsListAndEchoesThePId(Layout layout) {
        begin(layout);
        cat.affiliate(MEDICS);
        Watch own = cat.watchAffiliations();
        Watch watch = boss.watch(boss.affiliationStatus(CAT));
        assertThat(entries(watch)).containsExactly("medics affiliated");

        Exchange publish = boss.send(boss.affiliationsOf(cat, FIRE, HOME));

        assertThat(publish.header("SIP-ETag")).isNotNull();
        assertThat(entries(own)).isEqualTo(entries(watch)).containsExactly("fire affiliated", "home affiliated");
        assertThat(watch.notifies()).extracting(Seen::pId).contains(pId(publish.request));
        assertThat(boss.send(boss.affiliationsOf(cat).with("Expires", "60")).header("Min-Expires"))
                .isEqualTo(Phone.MAX);
    }

    @InBothLayouts
    void whatWasPublishedForAnAbsentClientSurvivesARestart(Layout layout) {
        begin(layout);
        cat.logOff();
        boss.send(boss.affiliationsOf(cat, FIRE));

        s.b.restart();

        assertThat(atOwner(s, FIRE, CAT)).containsExactly(cat.client);
    }

    @InBothLayouts
    void negotiatedModeDeliversTheCommandAndChangesNothing(Layout layout) {
        begin(layout);
        cat.on("MESSAGE", message -> message.post(Response.OK));

        assertThat(boss.send(recommendation(boss, CAT)).outcome()).isEqualTo("200");

        Request message = cat.next("MESSAGE").request;
        assertThat(message.info().get(McpttInfo.CALLING_USER_ID)).hasValue(boss.user);
        assertThat(message.part(AffiliationCommand.class).orElseThrow().affiliate())
                .containsExactly(GroupId.of(FIRE));
        assertThat(Mcptt.hasIcsi(message, "Accept-Contact")).isTrue();
        assertThat(atOwner(s, FIRE, CAT)).isEmpty();

        cat.logOff();
        assertThat(boss.send(recommendation(boss, CAT)).outcome()).isEqualTo("404");
    }

    @InBothLayouts
    void anotherUsersAliasesCanBeFetchedAndFollowedButNeverChanged(Layout layout) {
        begin(layout);
        cat.activate(CREW);
        Watch fetch = boss.watch(boss.aliasStatus(CAT).with("Expires", "0"));
        Watch watch = boss.watch(boss.aliasStatus(CAT));

        cat.activate(CHIEF);

        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(entries(fetch)).containsExactly("crew activated");
        assertThat(entries(watch)).containsExactly("chief activated");
        assertThat(tupleIds(watch)).containsExactly(cat.client.value());
        assertThat(boss.send(boss.aliases(false).with(cat.aliases(false).body()))
                        .outcome())
                .isEqualTo("403");
    }

    @InBothLayouts
    void aPolicyWidensThePermissionAndItsRemovalEndsTheSubscriptions(Layout layout) {
        begin(layout);
        s.deploy(
                (AffiliationAccessPolicy) request -> Decision.allow(), (AliasStatusPolicy) request -> Decision.allow());
        Watch groups = ann.watch(ann.affiliationStatus(CAT));
        Watch aliases = ann.watch(ann.aliasStatus(CAT));
        assertThat(List.of(groups.state(), aliases.state())).containsOnly("active");

        s.deploy();

        assertThat(List.of(groups.state(), aliases.state())).containsOnly("terminated;reason=rejected");
        assertThat(groups.last().body().isEmpty()).isTrue();
    }

    @InBothLayouts
    void aDenialAtTheTargetsServerReachesTheClient(Layout layout) {
        begin(layout);
        Watch standing = boss.watch(boss.affiliationStatus(CAT));

        s.b.deploy((AffiliationAccessPolicy) request -> Decision.deny("private"));

        assertThat(boss.watch(boss.affiliationStatus(CAT)).outcome()).isEqualTo("403/100");
        assertThat(standing.state()).isEqualTo("terminated;reason=rejected");
    }

    @InBothLayouts
    void aSubscriptionOutlivesBothServersAndEndsOnBoth(Layout layout) {
        begin(layout);
        Watch watch = boss.watch(boss.affiliationStatus(CAT));
        s.servers().forEach(Server::restart);

        cat.affiliate(FIRE);
        assertThat(entries(watch)).containsExactly("fire affiliated");

        assertThat(watch.refresh(0).outcome()).isEqualTo("200");
        assertThat(s.servers())
                .flatExtracting(server -> server.disk.tables().keySet())
                .doesNotContain("affiliation-subscriptions", "affiliation-relayed", "affiliation-upstream");
    }
}
