package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.ObservedState.holders;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.List;
import org.callsign.affiliation.AffiliationFunction;
import org.callsign.alias.AliasFunction;
import org.callsign.api.AliasId;
import org.callsign.codec.Presence;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.scenarios.SimulatedStore;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** Crashes, a failing disk, stopped bundles, and peers that go away or lose their state. */
class RecoveryTest {
    private Scenario s;
    private ScriptedClient ann;
    private ScriptedSubscription groups;
    private ScriptedSubscription aliases;

    private void begin(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ann = s.logOn(ANN);
        groups = ann.watchAffiliations();
        aliases = ann.watchAliases();
        ann.affiliate(FIRE);
        ann.activate(CHIEF);
    }

    @InBothLayouts
    void subscriptionsAndTagsGoOnAfterACrashWithAHigherCSeq(ServerLayout layout) {
        begin(layout);
        String tag = ann.affiliate(FIRE, HOME).header("SIP-ETag");
        long before = groups.last().sequence();

        s.servers().forEach(SimulatedServer::restart);
        assertThat(groups.last().sequence()).isGreaterThan(before);
        assertThat(entries(groups)).containsExactly("fire affiliated", "home affiliated");

        assertThat(ann.send(ann.affiliations(MEDICS).with("SIP-If-Match", tag)).outcome())
                .isEqualTo("200");
        s.logOn(CAT).takeOver(CHIEF);
        s.servers().forEach(SimulatedServer::restart);
        assertThat(entries(groups)).containsExactly("medics affiliated");
        assertThat(entries(aliases)).isEmpty();
        assertThat(groups.notifies()).extracting(SipRequest::sequence).doesNotHaveDuplicates();
    }

    @Test
    void workTowardAPeerResumesAfterACrash() {
        begin(ServerLayout.TWO_SERVERS);
        s.world.network.blocked = sent -> sent.to().equals(s.b.address);
        assertThat(ann.affiliate(MEDICS).outcome()).isEqualTo("200");

        s.a.crash();
        s.world.network.blocked = sent -> false;
        s.a.start();
        s.settle();

        assertThat(entries(groups)).containsExactly("medics affiliated");
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @Test
    void anOwnerThatWasAwayLearnsOfRemovalsAndOtherEntriesStay() {
        begin(ServerLayout.TWO_SERVERS);
        s.b.crash();
        ann.affiliate();
        s.pass(Duration.ofHours(1));
        assertThat(entries(groups)).isEmpty();

        s.b.start();
        s.pass(Duration.ofMinutes(2));

        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
        assertThat(entries(aliases)).containsExactly("chief activated");
    }

    @Test
    void anOwnerThatLostItsStateIsToldAgain() {
        begin(ServerLayout.TWO_SERVERS);
        int notified = groups.notifies().size();
        s.b.disk = new SimulatedStore();
        s.b.restart();

        s.pass(Duration.ofMinutes(1));

        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
        assertThat(holders(s, CHIEF)).containsExactly(ANN);
        assertThat(groups.notifies()).hasSize(notified);
    }

    @Test
    void anOwnerRemovesWhatTheServingServerLost() {
        begin(ServerLayout.TWO_SERVERS);
        s.a.disk = new SimulatedStore();
        s.a.restart();

        s.pass(Duration.ofMinutes(1));

        assertThat(s.b.disk.tables()).isEmpty();
    }

    @InBothLayouts
    void aFailingDiskGivesNoFalse200AndChangesResume(ServerLayout layout) {
        begin(layout);
        s.a.disk.failing = true;
        SentRequest held = ann.affiliate(HOME);
        SentRequest refused = ann.activate(CREW);

        assertThat(held.answered()).isFalse();
        assertThat(entries(groups)).containsExactly("fire affiliated");
        assertThat(refused.outcome()).isEqualTo("503");
        assertThat(refused.header("Retry-After")).isNotNull();
        assertThat(ann.watchAliases().outcome()).isEqualTo("503");
        assertThat(aliases.refresh(Expires.MAX).outcome()).isEqualTo("200");

        s.a.disk.failing = false;
        s.pass(Duration.ofSeconds(1));
        assertThat(held.outcome()).isEqualTo("200");
        assertThat(entries(groups)).containsExactly("home affiliated");
        assertThat(entries(aliases)).containsExactly("chief activated");
    }

    @InBothLayouts
    void aStoppedBundleAnswers503AndTheOtherGoesOn(ServerLayout layout) {
        begin(layout);
        String tag = ann.activate(CHIEF).header("SIP-ETag");
        s.a.stop(AliasFunction.class);

        assertThat(ann.activate(CREW).outcome()).isEqualTo("503");
        assertThat(aliases.refresh(Expires.MAX).outcome()).isEqualTo("503");
        assertThat(ann.send(ann.event("PUBLISH", "presence").with("SIP-If-Match", tag))
                        .outcome())
                .isEqualTo("503");
        assertThat(groups.refresh(Expires.MAX).outcome()).isEqualTo("200");

        s.a.start(AliasFunction.class);
        assertThat(aliases.refresh(Expires.MAX).outcome()).isEqualTo("200");
        assertThat(entries(aliases)).containsExactly("chief activated");
    }

    @InBothLayouts
    void aBundleCatchesUpWithALogOffThatItMissed(ServerLayout layout) {
        begin(layout);
        List<Class<?>> features = List.of(AliasFunction.class, AffiliationFunction.class);
        features.forEach(s.a::stop);
        ann.logOff();

        features.forEach(s.a::start);
        s.settle();

        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
        assertThat(holders(s, CHIEF)).isEmpty();
        assertThat(List.of(groups.state(), aliases.state())).containsOnly("terminated;reason=timeout");
    }

    @InBothLayouts
    void anEditMadeWhileTheServerWasDownAppliesAtItsStart(ServerLayout layout) {
        begin(layout);
        s.b.crash();
        s.edit(SITE.replace("[\"sip:ann@a.org\", ", "["));

        s.b.start();
        s.settle();

        assertThat(entries(groups)).isEmpty();
        assertThat(entries(aliases)).isEmpty();
    }

    @InBothLayouts
    void dynamicDataHasTheAliasesWhicheverBundleStartsFirst(ServerLayout layout) {
        begin(layout);
        ann.affiliate(HOME);
        ScriptedSubscription data = ann.watch(ann.dynamicData(HOME));

        s.a.restart();

        assertThat(data.presence().aliases()).containsExactly(Presence.FunctionalAlias.of(AliasId.of(CHIEF)));
    }
}
