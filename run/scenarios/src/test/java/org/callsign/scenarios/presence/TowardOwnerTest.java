package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.Seen.entries;
import static org.callsign.scenarios.presence.Seen.pId;
import static org.callsign.scenarios.presence.Seen.withXml;
import static org.callsign.scenarios.presence.Sites.ANN;
import static org.callsign.scenarios.presence.Sites.BEN;
import static org.callsign.scenarios.presence.Sites.CHIEF;
import static org.callsign.scenarios.presence.Sites.CREW;
import static org.callsign.scenarios.presence.Sites.EVE;
import static org.callsign.scenarios.presence.Sites.FIRE;
import static org.callsign.scenarios.presence.Sites.SITE;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.scenarios.Exchange;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Received;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Watch;
import org.callsign.sip.Expires;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the serving server sends to a remote owner, and makes of its answers (TS 24.379 9.2.2.2.6, 7; 9A.2.2.2.6, 7). */
class TowardOwnerTest {
    private final Scenario s = new Scenario(Layout.SCRIPTED_PEER, SITE);
    private final OtherServer owner = new OtherServer(s);
    private final Phone ann = s.logOn(ANN);
    private final Watch watch = ann.watchAffiliations();

    private String listing(Received publish, Phone... phones) {
        String[] clients = Stream.of(phones).map(phone -> phone.client.value()).toArray(String[]::new);
        return OtherServer.affiliations(
                FIRE, ANN, publish == null ? null : pId(publish.request).orElseThrow(), clients);
    }

    private Received affiliated() {
        ann.affiliate(FIRE);
        Received subscribe = owner.accept();
        Received publish = owner.agent.next("PUBLISH");
        publish.respond(Response.OK);
        owner.notify(subscribe, listing(publish, ann));
        return subscribe;
    }

    private static void assertAddressed(Request request, String target) {
        assertThat(request.uri()).hasToString("sip:controlling@b.org");
        assertThat(request.uriIn("P-Asserted-Identity")).hasValue(Uri.of("sip:participating@a.org"));
        assertThat(request.headers().text("P-Asserted-Service")).hasValue(Mcptt.ICSI);
        assertThat(request.event()).isEqualTo("presence");
        assertThat(request.expires()).hasValue(Expires.MAX);
        assertThat(request.info().get(McpttInfo.REQUEST_URI)).hasValue(Uri.of(target));
        assertThat(request.info().get(McpttInfo.CALLING_USER_ID)).hasValue(UserId.of(ANN));
    }

    @Test
    void subscribesThenPublishesAndIsAffiliatedOnlyByTheNotify() {
        Exchange asked = ann.affiliate(FIRE);
        assertThat(owner.agent.received)
                .extracting(one -> one.request.method())
                .containsExactly("SUBSCRIBE", "PUBLISH");
        assertThat(entries(watch)).containsExactly("fire affiliating");
        assertThat(pId(watch.last())).isEqualTo(pId(asked.request));

        Received subscribe = owner.accept();
        Received publish = owner.agent.next("PUBLISH");
        assertAddressed(subscribe.request, FIRE);
        assertAddressed(publish.request, FIRE);
        assertThat(subscribe.request.headers().text("Accept")).hasValue(Presence.MEDIA_TYPE);
        assertThat(subscribe.request.part(SimpleFilter.class))
                .hasValue(SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, ANN));
        assertThat(publish.request.part(Presence.class).orElseThrow().tuples())
                .containsExactly(Presence.Tuple.ofAffiliations(ANN, List.of(Presence.Affiliation.of(ann.client))));
        assertThat(pId(publish.request)).isPresent().isNotEqualTo(pId(asked.request));

        publish.respond(Response.OK);
        owner.notify(subscribe, listing(null));
        assertThat(entries(watch)).containsExactly("fire affiliating");

        owner.notify(subscribe, listing(publish, ann));
        assertThat(entries(watch)).containsExactly("fire affiliated");
        assertThat(pId(watch.last())).isEmpty();
    }

    @Test
    void aNotifyMayOvertakeBothResponsesAndNeedNotEchoThePId() {
        ann.affiliate(FIRE);
        Received subscribe = owner.agent.next("SUBSCRIBE");

        assertThat(owner.notify(subscribe, listing(null, ann)).outcome()).isEqualTo("200");
        assertThat(entries(watch)).containsExactly("fire affiliated");

        subscribe.respond(Response.OK);
        owner.agent.next("PUBLISH").respond(Response.OK);
        owner.notify(subscribe, listing(null));
        assertThat(entries(watch)).isEmpty();
    }

    @Test
    void aNotifyWithOurPIdAndWithoutTheClientIsARefusal() {
        ann.affiliate(FIRE);
        Received subscribe = owner.accept();
        Received publish = owner.agent.next("PUBLISH");
        publish.respond(Response.OK);

        owner.notify(subscribe, listing(publish));

        assertThat(entries(watch)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {302, 403, 423, 500, 503, 603})
    void aRefusalTakesTheGroupFromEveryClient(int status) {
        affiliated();
        s.logOn(ANN).affiliate(FIRE);

        owner.agent.next("PUBLISH").respond(Response.of(status));

        assertThat(entries(watch)).isEmpty();
        assertThat(owner.agent.next("PUBLISH").request.expires()).hasValue(0);
    }

    @Test
    void silenceIsARefusalAndTheRemovalIsRepeatedThroughARestartUntilAnswered() {
        ann.affiliate(FIRE);
        owner.accept();
        s.pass(Duration.ofSeconds(31));
        assertThat(entries(watch)).containsExactly("fire affiliating");

        s.pass(Duration.ofSeconds(2));
        assertThat(entries(watch)).isEmpty();

        s.pass(Duration.ofMinutes(10));
        owner.agent.take("PUBLISH");
        owner.agent.on("PUBLISH", publish -> publish.post(Response.OK));
        s.a.restart();
        s.pass(Duration.ofMinutes(10));
        assertThat(owner.agent.take("PUBLISH"))
                .extracting(one -> one.request.expires())
                .containsExactly(OptionalLong.of(0));
    }

    @Test
    void expiresNoughtIsSentOnlyForTheLastClient() {
        Received subscribe = affiliated();
        Phone second = s.logOn(ANN);
        second.affiliate(FIRE);
        Received both = owner.agent.next("PUBLISH");
        both.respond(Response.OK);
        owner.notify(subscribe, listing(both, ann, second));

        ann.affiliate();
        Received shorter = owner.agent.next("PUBLISH");
        assertThat(shorter.request.expires()).hasValue(Expires.MAX);
        assertThat(shorter.request.part(Presence.class).orElseThrow().affiliations())
                .containsExactly(Presence.Affiliation.of(second.client));
        shorter.respond(Response.OK);
        assertThat(entries(watch)).containsExactly("fire deaffiliating", "fire affiliated");
        owner.notify(subscribe, listing(shorter, second));
        assertThat(entries(watch)).containsExactly("fire affiliated");

        second.affiliate();
        assertThat(owner.agent.next("PUBLISH").request.expires()).hasValue(0);
    }

    @Test
    void aClientThatChangesItsMindIsWithdrawnAfterTheFirstAnswer() {
        ann.affiliate(FIRE);
        ann.affiliate();
        assertThat(entries(watch)).containsExactly("fire deaffiliating");

        owner.agent.next("PUBLISH").respond(Response.OK);

        assertThat(owner.agent.next("PUBLISH").request.expires()).hasValue(0);
    }

    @Test
    void publishesAgainHalfwayToTheExpiryThatTheOwnerGives() {
        Received subscribe = affiliated();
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
        Received subscribe = affiliated();
        owner.notify(subscribe, listing(null, ann));
        Request forged = withXml(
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
        assertThat(entries(watch)).containsExactly("fire affiliated");
    }

    @Test
    void anAliasIsPublishedForTheUserAndATakeOverIsMarked() {
        Watch aliases = ann.watchAliases();
        ann.takeOver(CHIEF);
        Received subscribe = owner.accept();
        Received publish = owner.agent.next("PUBLISH");
        assertAddressed(publish.request, CHIEF);
        assertThat(subscribe.request.part(SimpleFilter.class)).hasValue(SimpleFilter.ofTuple(Presence.Kind.ALIAS, ANN));
        assertThat(publish.request.part(Presence.class).orElseThrow().tuples())
                .as("ann may not take over")
                .containsExactly(Presence.Tuple.ofAliases(ANN, List.of(Presence.FunctionalAlias.of(ann.user))));
        assertThat(entries(aliases)).containsExactly("chief activating");

        s.logOn(BEN).takeOver(CHIEF);
        Request takeOver = owner.agent.next("PUBLISH").request;
        assertThat(takeOver.expires()).hasValue(Expires.MAX);
        assertThat(takeOver.part(Presence.class).orElseThrow().tuples().get(0).takeOver())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {ANN, CHIEF})
    void anAliasIsActivatedWhicheverTheTupleNames(String tupleId) {
        Watch aliases = ann.watchAliases();
        ann.activate(CHIEF);
        Received subscribe = owner.accept();
        owner.agent.next("PUBLISH").respond(Response.OK);

        owner.notify(subscribe, OtherServer.alias(CHIEF, tupleId, null, OtherServer.holder(ANN)));
        assertThat(entries(aliases)).containsExactly("chief activated");

        owner.notify(subscribe, OtherServer.alias(CHIEF, tupleId, null, ""));
        assertThat(entries(aliases)).isEmpty();
    }

    @Test
    void withoutAReasonTheOwnSiteSaysWhetherTakeOverIsPossible() {
        Phone ben = s.logOn(BEN);
        Watch aliases = ben.watchAliases();
        ben.activate(CHIEF, CREW);

        owner.agent.take("PUBLISH").forEach(publish -> publish.respond(Response.FORBIDDEN));

        assertThat(entries(aliases)).containsExactly("chief take-over-possible");
    }

    @Test
    void anOwnerThatEndsTheSubscriptionTakesTheGroupWithIt() {
        owner.notify(affiliated(), "terminated;reason=noresource", null);

        assertThat(entries(watch)).isEmpty();
    }

    @Test
    void aNotifyMayShortenTheSubscriptionAndA480ToTheRefreshEndsItsDialog() {
        Received subscribe = affiliated();
        owner.notify(subscribe, "active;expires=10", listing(null, ann));
        s.pass(Duration.ofSeconds(4));
        assertThat(owner.agent.take("SUBSCRIBE")).isEmpty();
        s.pass(Duration.ofSeconds(2));

        Received refresh = owner.agent.next("SUBSCRIBE");
        assertThat(refresh.request.callId()).isEqualTo(subscribe.request.callId());
        refresh.respond(Response.of(480));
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
        Watch aliases = ann.watchAliases();
        ann.activate(CHIEF);
        Received subscribe = owner.accept();
        Received publish = owner.agent.next("PUBLISH");
        publish.respond(Response.OK);

        String offer = OtherServer.holder(ANN).replace("/>", " status='take-over-possible'/>");
        owner.notify(
                subscribe, OtherServer.alias(CHIEF, ANN, pId(publish.request).orElseThrow(), offer));

        assertThat(entries(aliases)).isEmpty();
    }
}
