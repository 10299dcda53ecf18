package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.ObservedState.pId;
import static org.callsign.scenarios.presence.ObservedState.tupleIds;
import static org.callsign.scenarios.presence.ObservedState.withXml;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;
import static org.callsign.scenarios.presence.PresenceSites.with;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.policy.AffiliationLimitPolicy;
import org.callsign.api.policy.AffiliationPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.Headers;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client's own affiliations (TS 24.379 9.2.2.2.3 to 9.2.2.2.7). */
class AffiliationTest {
    private Scenario s;
    private ScriptedClient ann;
    private ScriptedSubscription subscription;

    private void begin(ServerLayout layout, String site) {
        s = new Scenario(layout, site);
        ann = s.logOn(ANN);
        subscription = ann.watchAffiliations();
    }

    @InBothLayouts
    void thePublishedListIsTheWholeList(ServerLayout layout) {
        begin(layout, SITE);
        assertThat(tupleIds(subscription)).containsExactly(ann.client.value());

        SentRequest publish = ann.affiliate(FIRE, HOME);
        assertThat(publish.header("Expires")).isEqualTo("4294967295");
        assertThat(entries(subscription)).containsExactly("fire affiliated", "home affiliated");
        assertThat(subscription.presence().affiliations())
                .allMatch(one -> one.expires().isPresent());
        assertThat(subscription.notifies()).extracting(ObservedState::pId).containsOnlyOnce(pId(publish.request));
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);

        ann.affiliate(HOME, MEDICS);
        assertThat(entries(subscription)).containsExactly("home affiliated", "medics affiliated");
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @Test
    void aLocalOwnerCausesOneNotifyEvenIfAPolicyIsSlow() {
        begin(ServerLayout.ONE_SERVER, SITE);
        s.deploy((AffiliationPolicy) request -> Decision.abstain());

        SentRequest publish = ann.affiliate(FIRE, HOME);

        assertThat(subscription.notifies()).hasSize(2);
        assertThat(entries(subscription)).containsExactly("fire affiliated", "home affiliated");
        assertThat(pId(subscription.last())).isEqualTo(pId(publish.request));
    }

    @InBothLayouts
    void aGroupThatTheOwnerRefusesDisappears(ServerLayout layout) {
        begin(layout, SITE);
        ScriptedClient ben = s.logOn(BEN);
        ScriptedSubscription his = ben.watchAffiliations();

        assertThat(ben.affiliate(FIRE, MEDICS, "sip:nothing@b.org").outcome()).isEqualTo("200");

        assertThat(entries(his)).containsExactly("fire affiliated");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "3600", "4294967294"})
    void onlyZeroAndTheLargestLifetimeAreAccepted(String expires) {
        begin(ServerLayout.ONE_SERVER, SITE);
        SipRequest full = ann.affiliations(FIRE);
        Headers headers = expires.isEmpty()
                ? full.headers().without("Expires")
                : full.headers().with("Expires", expires);

        SentRequest publish = ann.send(new SipRequest("PUBLISH", full.uri(), headers, full.body()));

        assertThat(publish.outcome()).isEqualTo("423");
        assertThat(publish.header("Min-Expires")).isEqualTo("4294967295");
        assertThat(entries(subscription)).isEmpty();
    }

    @Test
    void aClientThatIsNotLoggedOnIsUnknown() {
        begin(ServerLayout.ONE_SERVER, SITE);
        ScriptedClient ben = s.phone(BEN);

        assertThat(ben.affiliate(FIRE).outcome()).isEqualTo("404/141");
        assertThat(ben.watchAffiliations().outcome()).isEqualTo("404/141");
    }

    @Test
    void aDocumentAboutSomeoneElseIsAnsweredAndDropped() {
        begin(ServerLayout.ONE_SERVER, SITE);
        SipRequest astray = ann.affiliationsOf(s.logOn(BEN), FIRE);

        assertThat(ann.send(astray.with(astray.body().with(ann.info(ANN)))).outcome())
                .isEqualTo("200");

        assertThat(subscription.notifies()).hasSize(1);
        assertThat(atOwner(s, FIRE, BEN)).isEmpty();
    }

    @InBothLayouts
    void expiresZeroRemovesEverythingWhateverTheBodySays(ServerLayout layout) {
        begin(layout, SITE);
        ann.affiliate(FIRE);
        assertThat(ann.send(ann.affiliations(FIRE).with("Expires", "0")).header("Expires"))
                .isEqualTo("0");
        assertThat(entries(subscription)).isEmpty();

        ann.affiliate(FIRE);
        ann.send(ann.affiliations().with("Expires", "0").with(Body.of(ann.info(ANN))));
        assertThat(entries(subscription)).isEmpty();
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @InBothLayouts
    void anEntityTagServesOnce(ServerLayout layout) {
        begin(layout, SITE);
        String first = ann.affiliate(FIRE).header("SIP-ETag");
        SentRequest one = ann.post(ann.affiliations(HOME).with("SIP-If-Match", first));
        SentRequest other = ann.send(ann.affiliations(MEDICS).with("SIP-If-Match", first));
        assertThat(List.of(one.outcome(), other.outcome())).containsExactly("200", "412");

        SentRequest refresh = ann.send(ann.event("PUBLISH", "presence").with("SIP-If-Match", one.header("SIP-ETag")));
        assertThat(refresh.header("SIP-ETag")).isNotEqualTo(one.header("SIP-ETag"));
        assertThat(entries(subscription)).containsExactly("home affiliated");

        ann.send(ann.event("PUBLISH", "presence")
                .with("SIP-If-Match", refresh.header("SIP-ETag"))
                .with("Expires", "0"));
        assertThat(entries(subscription)).isEmpty();
    }

    @InBothLayouts
    void eachClientHasItsOwnListAndSeesItsOwnTupleFirst(ServerLayout layout) {
        begin(layout, SITE);
        ScriptedClient second = s.logOn(ANN);
        ScriptedSubscription seconds = second.watchAffiliations();
        SipRequest subscribe = ann.affiliationStatus(ANN);
        ScriptedSubscription filtered = ann.watch(subscribe.with(
                subscribe.body().with(SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, second.client.value()))));

        ann.affiliate(FIRE);
        second.affiliate(FIRE, HOME);
        assertThat(tupleIds(subscription)).containsExactly(ann.client.value(), second.client.value());
        assertThat(tupleIds(seconds)).containsExactly(second.client.value(), ann.client.value());
        assertThat(tupleIds(filtered)).containsExactly(second.client.value());
        assertThat(atOwner(s, FIRE, ANN)).containsExactlyInAnyOrder(ann.client, second.client);

        ann.affiliate();
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(second.client);
    }

    @InBothLayouts
    void n2CountsOverAllClientsAndKeepsThePresentGroups(ServerLayout layout) {
        begin(layout, SITE);
        ann.affiliate(MEDICS);

        assertThat(s.logOn(ANN).affiliate(HOME, FIRE, MEDICS).outcome()).isEqualTo("200");

        assertThat(entries(subscription)).containsExactly("medics affiliated", "home affiliated", "medics affiliated");
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @InBothLayouts
    void aPolicyChoosesWhichGroupsFit(ServerLayout layout) {
        begin(layout, SITE);
        s.deploy((AffiliationLimitPolicy)
                request -> Optional.of(request.candidates().subList(1, 3)));
        ann.affiliate(MEDICS);

        ann.affiliate(MEDICS, HOME, FIRE);

        assertThat(entries(subscription)).containsExactly("home affiliated", "fire affiliated");
        assertThat(atOwner(s, MEDICS, ANN)).isEmpty();
    }

    @InBothLayouts
    void aPolicyThatDeniesOneClientLeavesTheOther(ServerLayout layout) {
        begin(layout, SITE);
        ScriptedClient second = s.logOn(ANN);
        s.deploy((AffiliationPolicy) request ->
                request.client().equals(second.client) ? Decision.deny("a private phone") : Decision.abstain());

        assertThat(second.affiliate(FIRE).outcome()).isEqualTo("200");
        assertThat(entries(subscription)).isEmpty();

        ann.affiliate(FIRE);
        second.affiliate(FIRE);
        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
    }

    @InBothLayouts
    void requestsThatOvertakeAPolicyKeepTheirOrderAndEachIsEchoed(ServerLayout layout) {
        begin(layout, SITE);
        s.deploy((AffiliationPolicy) request -> Decision.abstain(), (AffiliationLimitPolicy)
                request -> Optional.empty());

        SentRequest first = ann.post(ann.affiliations(FIRE, HOME, MEDICS));
        SentRequest second = ann.send(ann.affiliations(MEDICS));

        assertThat(entries(subscription)).containsExactly("medics affiliated");
        assertThat(subscription.notifies())
                .extracting(ObservedState::pId)
                .containsSubsequence(pId(first.request), pId(second.request));
    }

    @InBothLayouts
    void loggingOffOrARegistrationsEndRemovesThatClient(ServerLayout layout) {
        begin(layout, SITE);
        ScriptedClient second = s.logOn(ANN);
        ScriptedClient third = s.logOn(ANN);
        Stream.of(ann, second, third).forEach(phone -> phone.affiliate(FIRE));

        second.send(second.settings(PocSettings.AnswerMode.MANUAL).with("Expires", "0"));
        third.send(third.register(10));
        s.pass(Duration.ofSeconds(11));
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
        assertThat(tupleIds(subscription)).containsExactly(ann.client.value());

        ann.logOff();
        assertThat(subscription.state()).isEqualTo("terminated;reason=timeout");
        s.pass(Duration.ofMinutes(2));
        assertThat(s.servers())
                .allSatisfy(server -> assertThat(server.disk.tables()).isEmpty());
    }

    @InBothLayouts
    void theProfilesImplicitGroupsFollowTheSettingsUntilTheClientSaysOtherwise(ServerLayout layout) {
        begin(layout, with("max-affiliations: 2", "implicit-affiliations: [\"sip:fire@b.org\"]"));
        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);

        ann.affiliate(HOME);
        assertThat(entries(subscription)).containsExactly("home affiliated");
    }

    @InBothLayouts
    void theFlatInfoOf2016AndAPidfWithoutNamespacesAreUnderstood(ServerLayout layout) {
        begin(layout, SITE);
        SipRequest publish = withXml(
                ann.affiliations(),
                McpttInfo.MEDIA_TYPE,
                "<mpcttinfo><mcptt-Params><mcptt-request-uri>" + ANN
                        + "</mcptt-request-uri></mcptt-Params></mpcttinfo>");

        ann.send(withXml(publish, Presence.MEDIA_TYPE, """
                <presence entity="%s"><tuple id="%s"><status><affiliation group="%s"/></status></tuple></presence>""".formatted(ANN, ann.client, FIRE)));

        assertThat(entries(subscription)).containsExactly("fire affiliated");
    }

    @InBothLayouts
    void someoneRemovedFromAGroupLosesIt(ServerLayout layout) {
        begin(layout, SITE);
        ann.affiliate(FIRE, MEDICS);

        s.edit(with("medics@b.org\", members: [\"sip:ann@a.org\", ", "medics@b.org\", members: ["));

        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(atOwner(s, MEDICS, ANN)).isEmpty();
    }

    @InBothLayouts
    void aLowerN2TakesTheNewestGroupsAway(ServerLayout layout) {
        begin(layout, SITE);
        ann.affiliate(FIRE, MEDICS);

        s.edit(with("max-affiliations: 2", "max-affiliations: 1"));

        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(atOwner(s, MEDICS, ANN)).isEmpty();
    }

    @InBothLayouts
    void theOperatorCanDeaffiliateAtEitherEnd(ServerLayout layout) {
        begin(layout, SITE);
        ann.affiliate(FIRE, MEDICS);

        s.b.ask(OwnedAffiliations.class, owner -> owner.deaffiliate(GroupId.of(FIRE), ann.user, ann.client));
        s.a.ask(ServedAffiliations.class, served -> served.deaffiliate(ann.user, ann.client, GroupId.of(MEDICS)));
        s.settle();

        assertThat(entries(subscription)).isEmpty();
        assertThat(atOwner(s, MEDICS, ANN)).isEmpty();
    }

    @InBothLayouts
    void theHolderOfSomeAliasesMayNotLeaveAndGetsTheGroupBack(ServerLayout layout) {
        begin(
                layout,
                with(
                        "fire@b.org\", members",
                        "fire@b.org\", forbidden-deaffiliation-fas: [\"" + CHIEF + "\"], members"));
        ann.affiliate(FIRE);
        ann.activate(CHIEF);

        ann.affiliate();
        assertThat(entries(subscription)).containsExactly("fire affiliated");

        ann.logOff();
        s.pass(Duration.ofSeconds(5));
        assertThat(atOwner(s, FIRE, ANN)).isEmpty();
    }

    @InBothLayouts
    void theLastToHaveSomeAliasesBoundMayNotLeave(ServerLayout layout) {
        begin(
                layout,
                with(
                        "fire@b.org\", members",
                        "fire@b.org\", forbidden-deaffiliation-if-last-fas: [\"" + CREW + "\"], members"));
        ScriptedClient ben = s.logOn(BEN);
        for (ScriptedClient phone : List.of(ann, ben)) {
            phone.affiliate(FIRE);
            phone.activate(CREW);
            phone.send(phone.binding(true, CREW, FIRE));
        }

        ben.affiliate();
        ben.activate();
        ann.affiliate();

        assertThat(atOwner(s, FIRE, BEN)).isEmpty();
        assertThat(entries(subscription)).containsExactly("fire affiliated");
    }
}
