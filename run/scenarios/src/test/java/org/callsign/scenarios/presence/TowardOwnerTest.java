package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.ObservedState.pId;
import static org.callsign.scenarios.presence.ObservedState.withXml;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.Expires;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the serving server sends to a remote owner, and how it handles the answers (TS 24.379 9.2.2.2.6, 9.2.2.2.7,
 * 9A.2.2.2.6, 9A.2.2.2.7).
 */
class TowardOwnerTest {
    private final Scenario s = new Scenario(ServerLayout.SCRIPTED_PEER, SITE);
    private final ScriptedPeer owner = new ScriptedPeer(s);
    private final ScriptedClient ann = s.logOn(ANN);
    private final ScriptedSubscription subscription = ann.watchAffiliations();

    private String listing(ReceivedRequest publish, ScriptedClient... phones) {
        String[] clients = Stream.of(phones).map(phone -> phone.client.value()).toArray(String[]::new);
        return ScriptedPeer.affiliations(
                FIRE, ANN, publish == null ? null : pId(publish.request).orElseThrow(), clients);
    }

    private ReceivedRequest affiliated() {
        ann.affiliate(FIRE);
        ReceivedRequest subscribe = owner.accept();
        ReceivedRequest publish = owner.agent.next("PUBLISH");
        publish.respond(SipResponse.OK);
        owner.notify(subscribe, listing(publish, ann));
        return subscribe;
    }

    private static void assertAddressed(SipRequest request, String target) {
        assertThat(request.uri()).hasToString("sip:controlling@b.org");
        assertThat(request.uriIn("P-Asserted-Identity")).hasValue(Uri.of("sip:participating@a.org"));
        assertThat(request.headers().text("P-Asserted-Service")).hasValue(McpttHeaders.ICSI);
        assertThat(request.event()).isEqualTo("presence");
        assertThat(request.expires()).hasValue(Expires.MAX);
        assertThat(request.info().get(McpttInfo.REQUEST_URI)).hasValue(Uri.of(target));
        assertThat(request.info().get(McpttInfo.CALLING_USER_ID)).hasValue(UserId.of(ANN));
    }

    @Test
    void subscribesThenPublishesAndIsAffiliatedOnlyByTheNotify() {
        SentRequest asked = ann.affiliate(FIRE);
        assertThat(owner.agent.received)
                .extracting(one -> one.request.method())
                .containsExactly("SUBSCRIBE", "PUBLISH");
        assertThat(entries(subscription)).containsExactly("fire affiliating");
        assertThat(pId(subscription.last())).isEqualTo(pId(asked.request));

        ReceivedRequest subscribe = owner.accept();
        ReceivedRequest publish = owner.agent.next("PUBLISH");
        assertAddressed(subscribe.request, FIRE);
        assertAddressed(publish.request, FIRE);
        assertThat(subscribe.request.headers().text("Accept")).hasValue(Presence.MEDIA_TYPE);
        assertThat(subscribe.request.part(SimpleFilter.class))
                .hasValue(SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, ANN));
        assertThat(publish.request.part(Presence.class).orElseThrow().tuples())
                .containsExactly(Presence.Tuple.ofAffiliations(ANN, List.of(Presence.Affiliation.of(ann.client))));
        assertThat(pId(publish.request)).isPresent().isNotEqualTo(pId(asked.request));

        publish.respond(SipResponse.OK);
        owner.notify(subscribe, listing(null));
        assertThat(entries(subscription)).containsExactly("fire affiliating");

        owner.notify(subscribe, listing(publish, ann));
        assertThat(entries(subscription)).containsExactly("fire affiliated");
        assertThat(pId(subscription.last())).isEmpty();
    }

    @Test
    void aNotifyMayOvertakeBothResponsesAndNeedNotEchoThePId() {
        ann.affiliate(FIRE);
        ReceivedRequest subscribe = owner.agent.next("SUBSCRIBE");

        assertThat(owner.notify(subscribe, listing(null, ann)).outcome()).isEqualTo("200");
        assertThat(entries(subscription)).containsExactly("fire affiliated");

        subscribe.respond(SipResponse.OK);
        owner.agent.next("PUBLISH").respond(SipResponse.OK);
        owner.notify(subscribe, listing(null));
        assertThat(entries(subscription)).isEmpty();
    }

    @Test
    void aNotifyWithOurPIdAndWithoutTheClientIsARefusal() {
        ann.affiliate(FIRE);
        ReceivedRequest subscribe = owner.accept();
        ReceivedRequest publish = owner.agent.next("PUBLISH");
        publish.respond(SipResponse.OK);

        owner.notify(subscribe, listing(publish));

        assertThat(entries(subscription)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {302, 403, 423, 500, 503, 603})
    void aRefusalTakesTheGroupFromEveryClient(int status) {
        affiliated();
        s.logOn(ANN).affiliate(FIRE);

        owner.agent.next("PUBLISH").respond(SipResponse.of(status));

        assertThat(entries(subscription)).isEmpty();
        assertThat(owner.agent.next("PUBLISH").request.expires()).hasValue(0);
    }

    @Test
    void silenceIsARefusalAndTheRemovalIsRepeatedThroughARestartUntilAnswered() {
        ann.affiliate(FIRE);
        owner.accept();
        s.pass(Duration.ofSeconds(31));
        assertThat(entries(subscription)).containsExactly("fire affiliating");

        s.pass(Duration.ofSeconds(2));
        assertThat(entries(subscription)).isEmpty();

        s.pass(Duration.ofMinutes(10));
        owner.agent.take("PUBLISH");
        owner.agent.on("PUBLISH", publish -> publish.post(SipResponse.OK));
        s.a.restart();
        s.pass(Duration.ofMinutes(10));
        assertThat(owner.agent.take("PUBLISH"))
                .extracting(one -> one.request.expires())
                .containsExactly(OptionalLong.of(0));
    }

    @Test
    void expiresZeroIsSentOnlyForTheLastClient() {
        ReceivedRequest subscribe = affiliated();
        ScriptedClient second = s.logOn(ANN);
        second.affiliate(FIRE);
        ReceivedRequest both = owner.agent.next("PUBLISH");
        both.respond(SipResponse.OK);
        owner.notify(subscribe, listing(both, ann, second));

        ann.affiliate();
        ReceivedRequest shorter = owner.agent.next("PUBLISH");
        assertThat(shorter.request.expires()).hasValue(Expires.MAX);
        assertThat(shorter.request.part(Presence.class).orElseThrow().affiliations())
                .containsExactly(Presence.Affiliation.of(second.client));
        shorter.respond(SipResponse.OK);
        assertThat(entries(subscription)).containsExactly("fire deaffiliating", "fire affiliated");
        owner.notify(subscribe, listing(shorter, second));
        assertThat(entries(subscription)).containsExactly("fire affiliated");

        second.affiliate();
        assertThat(owner.agent.next("PUBLISH").request.expires()).hasValue(0);
    }

    @Test
    void aClientThatChangesItsMindIsWithdrawnAfterTheFirstAnswer() {
        ann.affiliate(FIRE);
        ann.affiliate();
        assertThat(entries(subscription)).containsExactly("fire deaffiliating");

        owner.agent.next("PUBLISH").respond(SipResponse.OK);

        assertThat(owner.agent.next("PUBLISH").request.expires()).hasValue(0);
    }

    @Test
    void publishesAgainHalfwayToTheExpiryThatTheOwnerGives() {
        ReceivedRequest subscribe = affiliated();
        owner.notify(
                subscribe,
                listing(null, ann).replace("/>", " expires='" + s.world.now().plusSeconds(40) + "'/>"));

        s.pass(Duration.ofSeconds(18));
        assertThat(owner.agent.take("PUBLISH")).isEmpty();
        s.pass(Duration.ofSeconds(3));
        assertAddressed(owner.agent.next("PUBLISH").request, FIRE);
    }

    @Test
    void aNotifyFromAThirdPartyOrOutOfOrderChangesNothing() {
        ReceivedRequest subscribe = affiliated();
        owner.notify(subscribe, listing(null, ann));
        SipRequest forged = withXml(
                subscribe
                        .dialog()
                        .at(9)
                        .request("NOTIFY")
                        .with("Event", "presence")
                        .with("Subscription-State", "active"),
                Presence.MEDIA_TYPE,
                listing(null));

        assertThat(s.phone(EVE).send(forged).outcome()).isEqualTo("481");
        assertThat(owner.agent.send(forged.with("CSeq", "1 NOTIFY")).outcome()).isEqualTo("500");
        assertThat(entries(subscription)).containsExactly("fire affiliated");
    }

    @Test
    void anAliasIsPublishedForTheUserAndATakeOverIsMarked() {
        ScriptedSubscription aliases = ann.watchAliases();
        ann.takeOver(CHIEF);
        ReceivedRequest subscribe = owner.accept();
        ReceivedRequest publish = owner.agent.next("PUBLISH");
        assertAddressed(publish.request, CHIEF);
        assertThat(subscribe.request.part(SimpleFilter.class)).hasValue(SimpleFilter.ofTuple(Presence.Kind.ALIAS, ANN));
        assertThat(publish.request.part(Presence.class).orElseThrow().tuples())
                .as("ann may not take over")
                .containsExactly(Presence.Tuple.ofAliases(ANN, List.of(Presence.FunctionalAlias.of(ann.user))));
        assertThat(entries(aliases)).containsExactly("chief activating");

        s.logOn(BEN).takeOver(CHIEF);
        SipRequest takeOver = owner.agent.next("PUBLISH").request;
        assertThat(takeOver.expires()).hasValue(Expires.MAX);
        assertThat(takeOver.part(Presence.class).orElseThrow().tuples().get(0).takeOver())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {ANN, CHIEF})
    void anAliasIsActivatedWhicheverTheTupleNames(String tupleId) {
        ScriptedSubscription aliases = ann.watchAliases();
        ann.activate(CHIEF);
        ReceivedRequest subscribe = owner.accept();
        owner.agent.next("PUBLISH").respond(SipResponse.OK);

        owner.notify(subscribe, ScriptedPeer.alias(CHIEF, tupleId, null, ScriptedPeer.holder(ANN)));
        assertThat(entries(aliases)).containsExactly("chief activated");

        owner.notify(subscribe, ScriptedPeer.alias(CHIEF, tupleId, null, ""));
        assertThat(entries(aliases)).isEmpty();
    }

    @Test
    void withoutAReasonTheOwnSiteSaysWhetherTakeOverIsPossible() {
        ScriptedClient ben = s.logOn(BEN);
        ScriptedSubscription aliases = ben.watchAliases();
        ben.activate(CHIEF, CREW);

        owner.agent.take("PUBLISH").forEach(publish -> publish.respond(SipResponse.FORBIDDEN));

        assertThat(entries(aliases)).containsExactly("chief take-over-possible");
    }

    @Test
    void anOwnerThatEndsTheSubscriptionTakesTheGroupWithIt() {
        owner.notify(affiliated(), "terminated;reason=noresource", null);

        assertThat(entries(subscription)).isEmpty();
    }

    @Test
    void aNotifyMayShortenTheSubscriptionAndA480ToTheRefreshEndsItsDialog() {
        ReceivedRequest subscribe = affiliated();
        owner.notify(subscribe, "active;expires=10", listing(null, ann));
        s.pass(Duration.ofSeconds(4));
        assertThat(owner.agent.take("SUBSCRIBE")).isEmpty();
        s.pass(Duration.ofSeconds(2));

        ReceivedRequest refresh = owner.agent.next("SUBSCRIBE");
        assertThat(refresh.request.callId()).isEqualTo(subscribe.request.callId());
        refresh.respond(SipResponse.of(480));
        assertThat(owner.agent.next("SUBSCRIBE").request.callId()).isNotEqualTo(subscribe.request.callId());
    }

    @Test
    void anOwnerIsLeftAloneForAsLongAsItAsks() {
        owner.notify(affiliated(), "terminated;reason=probation;retry-after=100", null);
        s.pass(Duration.ofSeconds(99));
        assertThat(owner.agent.take("SUBSCRIBE")).isEmpty();
        s.pass(Duration.ofSeconds(2));
        assertThat(owner.agent.take("SUBSCRIBE")).hasSize(1);
    }

    @Test
    void anOwnersOfferOfATakeOverIsNoActivation() {
        ScriptedSubscription aliases = ann.watchAliases();
        ann.activate(CHIEF);
        ReceivedRequest subscribe = owner.accept();
        ReceivedRequest publish = owner.agent.next("PUBLISH");
        publish.respond(SipResponse.OK);

        String offer = ScriptedPeer.holder(ANN).replace("/>", " status='take-over-possible'/>");
        owner.notify(
                subscribe, ScriptedPeer.alias(CHIEF, ANN, pId(publish.request).orElseThrow(), offer));

        assertThat(entries(aliases)).isEmpty();
    }
}
