package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.ObservedState.holders;
import static org.callsign.scenarios.presence.ObservedState.pId;
import static org.callsign.scenarios.presence.ObservedState.tupleIds;
import static org.callsign.scenarios.presence.ObservedState.withXml;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.BOSS;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.SITE;
import static org.callsign.scenarios.presence.PresenceSites.with;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasActivationPolicy;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.AliasTakeOverPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.api.policy.DisplacementPolicy;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.ports.alias.AliasResolutionResult;
import org.callsign.ports.alias.Aliases;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** Activation, take-over and resolution (TS 24.379 9A.2.2). */
class AliasTest {
    private Scenario s;
    private ScriptedClient ann;
    private ScriptedClient ben;
    private ScriptedSubscription anns;
    private ScriptedSubscription bens;

    private void begin(ServerLayout layout, String site) {
        s = new Scenario(layout, site);
        ann = s.logOn(ANN);
        ben = s.logOn(BEN);
        anns = ann.watchAliases();
        bens = ben.watchAliases();
    }

    private AliasResolutionResult resolve(String alias, String caller, boolean emergency) {
        List<AliasResolutionResult> answers = new ArrayList<>();
        s.a.run(() -> s.a.service(Aliases.class)
                .resolve(
                        AliasId.of(alias),
                        UserId.of(caller),
                        emergency,
                        s.a.loop().reply(answers::add)));
        s.pass(Duration.ofSeconds(6));
        assertThat(answers).hasSize(1);
        return answers.get(0);
    }

    private static AliasResolutionResult ringing(String... users) {
        return new AliasResolutionResult.Holders(
                Stream.of(users).map(UserId::of).toList());
    }

    @InBothLayouts
    void thePublishedListIsTheUsersWholeListFromAnyClient(ServerLayout layout) {
        begin(layout, SITE);
        SentRequest publish = ann.activate(CHIEF, CLERK, "sip:nothing@b.org");
        assertThat(entries(anns)).containsExactly("chief activated", "clerk activated");
        assertThat(tupleIds(anns)).containsExactly(ann.client.value());
        assertThat(anns.notifies()).extracting(ObservedState::pId).containsOnlyOnce(pId(publish.request));

        s.logOn(ANN).activate(CREW);
        assertThat(entries(anns)).containsExactly("crew activated");
        assertThat(holders(s, CHIEF)).isEmpty();

        assertThat(ann.send(ann.aliases(false, CREW).with("Expires", "60")).outcome())
                .isEqualTo("423");
        ann.send(ann.aliases(false, CREW).with("Expires", "0"));
        assertThat(entries(anns)).isEmpty();
        assertThat(anns.presence().kind()).isEqualTo(Presence.Kind.ALIAS);
        assertThat(holders(s, CREW)).isEmpty();
    }

    @InBothLayouts
    void theDraftsTupleIdServesAndADocumentAboutAnotherUserDoesNot(ServerLayout layout) {
        begin(layout, SITE);
        String entry = "<f:functionalAlias functionalAliasID='" + CREW + "'/>";

        assertThat(ann.send(withXml(ann.aliases(false), Presence.MEDIA_TYPE, ScriptedPeer.alias(BEN, BEN, "p", entry)))
                        .outcome())
                .isEqualTo("200");
        ann.send(withXml(ann.aliases(false), Presence.MEDIA_TYPE, ScriptedPeer.alias(ANN, ANN, "p", entry)));

        assertThat(holders(s, CREW)).containsExactly(ANN);
    }

    @InBothLayouts
    void aTagRemovesTheAliasesAndNotTheAffiliations(ServerLayout layout) {
        begin(layout, SITE);
        ann.affiliate(FIRE);
        String tag = ann.activate(CREW).header("SIP-ETag");

        ann.send(ann.event("PUBLISH", "presence").with("SIP-If-Match", tag).with("Expires", "0"));

        assertThat(holders(s, CREW)).isEmpty();
        assertThat(atOwner(s, FIRE, ANN)).hasSize(1);
    }

    @InBothLayouts
    void theLimitHoldsEvenWhenRequestsCrossAPolicy(ServerLayout layout) {
        begin(layout, SITE);
        s.deploy((AliasActivationPolicy) request -> Decision.abstain());
        ScriptedClient cat = s.logOn(CAT);

        Stream.of(ann, ben, cat).forEach(phone -> phone.post(phone.aliases(false, CREW)));
        s.settle();

        assertThat(holders(s, CREW)).hasSize(2);
    }

    @InBothLayouts
    void aTakeOverIsOfferedAndThenDisplacesTheHolder(ServerLayout layout) {
        begin(layout, SITE);
        ann.activate(CHIEF);

        ben.activate(CHIEF);
        assertThat(entries(bens)).containsExactly("chief take-over-possible");
        assertThat(holders(s, CHIEF)).containsExactly(ANN);

        ben.takeOver(CHIEF);
        assertThat(entries(bens)).containsExactly("chief activated");
        assertThat(entries(anns)).isEmpty();
        assertThat(holders(s, CHIEF)).containsExactly(BEN);
    }

    @InBothLayouts
    void anOfferLastsUntilTheNextPublish(ServerLayout layout) {
        begin(layout, SITE);
        ann.activate(CHIEF);
        ben.activate(CHIEF);

        ben.activate(CREW);

        assertThat(entries(bens)).containsExactly("crew activated");
    }

    @InBothLayouts
    void aTakeOverNeedsThePermissionOfBothUserAndAlias(ServerLayout layout) {
        begin(layout, SITE);
        ben.takeOver(CHIEF);
        ann.activate(CHIEF);
        assertThat(entries(anns)).isEmpty();
        ann.takeOver(CHIEF);
        assertThat(holders(s, CHIEF)).containsExactly(BEN);

        ann.activate(CREW);
        s.logOn(CAT).activate(CREW);
        ben.takeOver(CREW);
        assertThat(entries(bens)).isEmpty();
        assertThat(holders(s, CREW)).containsExactly(ANN, CAT);
    }

    @InBothLayouts
    void theEarliestHolderIsDisplacedUnlessAPolicySaysOtherwise(ServerLayout layout) {
        begin(layout, with("max-holders: 2}", "max-holders: 2, take-over: true}"));
        ScriptedClient cat = s.logOn(CAT);
        ann.activate(CREW);
        cat.activate(CREW);
        s.b.restart();

        s.deploy((AliasTakeOverPolicy) request -> Decision.deny("not now"));
        ben.takeOver(CREW);
        assertThat(holders(s, CREW)).containsExactly(ANN, CAT);

        s.deploy((DisplacementPolicy) request -> Optional.of(cat.user));
        ben.takeOver(CREW);
        assertThat(holders(s, CREW)).containsExactly(ANN, BEN);

        s.deploy();
        cat.takeOver(CREW);
        assertThat(holders(s, CREW)).containsExactly(BEN, CAT);
    }

    @InBothLayouts
    void aPolicyCanAdmitAUserWhoIsNotListedAndDenyOneWhoIs(ServerLayout layout) {
        begin(layout, SITE);
        ScriptedClient eve = s.logOn(EVE);
        eve.activate(CREW);
        assertThat(holders(s, CREW)).isEmpty();

        s.deploy((AliasActivationPolicy) request -> request.listed() ? Decision.deny("off duty") : Decision.allow());
        eve.activate(CREW);
        assertThat(ben.activate(CHIEF).outcome()).isEqualTo("200");
        s.edit(SITE + "\n");

        assertThat(entries(bens)).isEmpty();
        assertThat(holders(s, CREW)).containsExactly(EVE);
    }

    @InBothLayouts
    void theOwnerDeactivatesForTheOperatorAndWhenTheSiteChanges(ServerLayout layout) {
        begin(layout, SITE);
        ann.activate(CHIEF, CREW, CLERK);
        ben.activate(CREW);

        s.b.ask(Aliases.class, aliases -> aliases.deactivate(AliasId.of(CHIEF), ann.user));
        s.edit(with("max-holders: 2", "max-holders: 1").replace(", \"sip:ann@a.org\"]", "]"));

        assertThat(entries(anns)).containsExactly("crew activated");
        assertThat(entries(bens)).isEmpty();

        s.edit(SITE.replace("sip:crew@", "sip:gang@"));
        assertThat(entries(anns)).isEmpty();
    }

    @InBothLayouts
    void aliasesGoWithTheUsersLastClient(ServerLayout layout) {
        begin(layout, SITE);
        ScriptedClient second = s.logOn(ANN);
        ann.activate(CHIEF);

        ann.logOff();
        assertThat(holders(s, CHIEF)).containsExactly(ANN);
        second.logOff();
        assertThat(holders(s, CHIEF)).isEmpty();
    }

    @InBothLayouts
    void resolutionGivesTheOtherHoldersInThePolicysOrder(ServerLayout layout) {
        begin(layout, SITE);
        assertThat(resolve(CREW, BOSS, false)).isEqualTo(ringing());
        assertThat(resolve("sip:nothing@b.org", BOSS, false)).isEqualTo(ringing());
        ann.activate(CREW);
        ben.activate(CREW);

        assertThat(resolve(CREW, BOSS, false)).isEqualTo(ringing(ANN, BEN));
        assertThat(resolve(CREW, ANN, false)).isEqualTo(ringing(BEN));

        s.deploy((RingingPolicy) request -> Optional.of(List.of(ben.user, ann.user)));
        assertThat(resolve(CREW, BOSS, false)).isEqualTo(ringing(BEN, ANN));
    }

    @InBothLayouts
    void theOwnersPolicyLearnsTheCallerAndTheEmergency(ServerLayout layout) {
        begin(layout, SITE);
        ann.activate(CREW);
        s.b.deploy((AliasResolutionPolicy)
                request -> request.emergency() || request.requester().equals(Optional.of(ben.user))
                        ? Decision.allow()
                        : Decision.deny("stranger"));

        assertThat(resolve(CREW, BOSS, false)).isEqualTo(new AliasResolutionResult.Denied());
        assertThat(resolve(CREW, BOSS, true)).isEqualTo(ringing(ANN));
        assertThat(resolve(CREW, BEN, false)).isEqualTo(ringing(ANN));
    }

    @Test
    void resolutionIsAFetchWithAPerAliasFilterAndSilenceMeansNobody() {
        begin(ServerLayout.SCRIPTED_PEER, SITE);

        assertThat(resolve(CREW, ANN, false)).isEqualTo(ringing());

        SipRequest fetch = s.peer.next("SUBSCRIBE").request;
        assertThat(fetch.uri()).hasToString("sip:controlling@b.org");
        assertThat(fetch.expires()).hasValue(0);
        assertThat(fetch.part(SimpleFilter.class)).hasValue(SimpleFilter.ofTuple(Presence.Kind.ALIAS, CREW));
    }

    @InBothLayouts
    void resolutionNeedsNoDisk(ServerLayout layout) {
        begin(layout, SITE);
        ann.activate(CREW);
        s.servers().forEach(server -> server.disk.failing = true);
        ben.affiliate(HOME);
        ScriptedClient cat = s.phone(CAT);
        cat.send(cat.register(60));

        assertThat(resolve(CREW, BEN, false)).isEqualTo(ringing(ANN));
    }
}
