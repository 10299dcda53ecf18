package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.Presence.Kind.AFFILIATION;
import static org.callsign.codec.Presence.Kind.ALIAS;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.holders;
import static org.callsign.scenarios.presence.ObservedState.pId;
import static org.callsign.scenarios.presence.ObservedState.tupleIds;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.SITE;
import static org.callsign.scenarios.presence.ScriptedPeer.affiliations;
import static org.callsign.scenarios.presence.ScriptedPeer.alias;
import static org.callsign.scenarios.presence.ScriptedPeer.holder;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.AliasStatusPolicy;
import org.callsign.api.policy.Decision;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSipAgent;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A peer's requests to the owner of a group or an alias (TS 24.379 9.2.2.3, 9A.2.2.3). */
class AsOwnerTest {
    private static final String DAN = "sip:dan@b.org";

    private final Scenario s = new Scenario(ServerLayout.SCRIPTED_PEER, SITE);
    private final ScriptedPeer serving = new ScriptedPeer(s);
    private final ScriptedSipAgent peer = serving.agent;

    private SipRequest affiliate(String pId, String... clients) {
        return serving.publish(HOME, CAT, affiliations(HOME, CAT, pId, clients));
    }

    private SipRequest activate(String status) {
        return serving.publish(CLERK, CAT, alias(CLERK, CAT, "fa-1", status));
    }

    @Test
    void aPublishReplacesTheUsersClientsAndItsPIdIsEchoed() {
        ScriptedSubscription subscription = peer.watch(serving.subscribe(AFFILIATION, HOME, CAT, CAT));
        assertThat(tupleIds(subscription)).containsExactly(CAT);

        assertThat(peer.send(affiliate("p-1", "one", "two")).header("Expires")).isEqualTo(ScriptedClient.MAX);
        assertThat(subscription.presence().affiliations())
                .hasSize(2)
                .allMatch(one -> one.expires().isPresent());
        assertThat(pId(subscription.last())).hasValue("p-1");

        peer.send(affiliate("p-2", "three"));
        assertThat(atOwner(s, HOME, CAT)).containsExactly(new ClientId("three"));

        assertThat(peer.send(affiliate("p-3", "three").with("Expires", "0")).header("Expires"))
                .isEqualTo("0");
        assertThat(subscription.presence().affiliations()).isEmpty();
        assertThat(pId(subscription.last())).hasValue("p-3");
    }

    @Test
    void aPublicationIsRefreshedAndRemovedByItsTagAlone() {
        String first = peer.send(affiliate("p-1", "one")).header("SIP-ETag");
        Supplier<SipRequest> bare = () -> serving.toOwner("PUBLISH", HOME, CAT).with(Body.EMPTY);

        String second = peer.send(bare.get().with("SIP-If-Match", first)).header("SIP-ETag");
        assertThat(atOwner(s, HOME, CAT)).hasSize(1);
        assertThat(peer.send(bare.get().with("SIP-If-Match", first)).outcome()).isEqualTo("412");

        peer.send(bare.get().with("SIP-If-Match", second).with("Expires", "0"));
        assertThat(atOwner(s, HOME, CAT)).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "brief lifetime,            sip:home@a.org,    sip:cat@b.org, 3600,       423",
        "no such group,             sip:nothing@a.org, sip:cat@b.org, 4294967295, 403",
        "the peer's own group,      sip:fire@b.org,    sip:cat@b.org, 4294967295, 403",
        "not a member,              sip:home@a.org,    sip:dan@b.org, 4294967295, 403",
        "not a user of that peer's, sip:home@a.org,    sip:ann@a.org, 4294967295, 403"
    })
    void refusesAffiliation(String why, String group, String user, String expires, String outcome) {
        SipRequest publish = serving.publish(group, user, affiliations(group, user, "p", "one"));
        SipRequest subscribe = serving.subscribe(AFFILIATION, group, user, user);

        assertThat(peer.send(publish.with("Expires", expires)).outcome()).isEqualTo(outcome);
        assertThat(peer.send(subscribe.with("Expires", expires)).outcome()).isEqualTo(outcome);
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "brief lifetime,            sip:clerk@a.org,   sip:cat@b.org, 3600,       423, 423",
        "no such alias,             sip:nothing@a.org, sip:cat@b.org, 4294967295, 403, 403",
        "not on its list,           sip:clerk@a.org,   sip:dan@b.org, 4294967295, 403, 200",
        "not a user of that peer's, sip:clerk@a.org,   sip:ann@a.org, 4294967295, 403, 403"
    })
    void refusesActivation(String why, String alias, String user, String expires, String published, String subscribed) {
        SipRequest publish = serving.publish(alias, user, alias(alias, user, "p", holder(user)));

        assertThat(peer.send(publish.with("Expires", expires)).outcome()).isEqualTo(published);
        assertThat(peer.send(serving.subscribe(ALIAS, alias, user, user).with("Expires", expires))
                        .outcome())
                .isEqualTo(subscribed);
        assertThat(holders(s, CLERK)).isEmpty();
    }

    @Test
    void aDocumentAboutSomethingElseIsAnsweredAndDropped() {
        peer.send(affiliate("p-1", "one"));
        ScriptedSubscription subscription = peer.watch(serving.subscribe(AFFILIATION, HOME, CAT, CAT));

        assertThat(Stream.of(
                        serving.publish(HOME, CAT, affiliations(FIRE, CAT, "p", "two")),
                        serving.publish(HOME, CAT, affiliations(HOME, DAN, "p", "two")),
                        serving.publish(CLERK, CAT, alias(CREW, CAT, "p", holder(CAT))),
                        serving.publish(CLERK, CAT, alias(CLERK, DAN, "p", holder(DAN)))))
                .allSatisfy(publish -> assertThat(peer.send(publish).outcome()).isEqualTo("200"));

        assertThat(atOwner(s, HOME, CAT)).containsExactly(new ClientId("one"));
        assertThat(subscription.notifies()).hasSize(1);
        assertThat(holders(s, CLERK)).isEmpty();
    }

    @Test
    void onlyAPeerMayAddressTheOwner() {
        SipRequest publish = affiliate("p", "one").with("P-Asserted-Identity", "<" + CAT + ">");

        assertThat(s.logOn(ANN).send(publish).outcome()).isEqualTo("403");
        assertThat(s.phone(EVE, false).send(affiliate("p", "one")).outcome()).isEqualTo("403");
    }

    @ParameterizedTest
    @CsvSource({"sip:cat@b.org, sip:cat@b.org", "sip:clerk@a.org, sip:cat@b.org", "sip:cat@b.org, urn:uuid:client"})
    void anActivationIsUnderstoodInTheDraftsFormAndTheFinalOne(String tupleId, String userAttribute) {
        ScriptedSubscription subscription = peer.watch(serving.subscribe(ALIAS, CLERK, CAT, CAT));

        peer.send(serving.publish(CLERK, CAT, alias(CLERK, tupleId, "fa-1", holder(userAttribute))));

        assertThat(tupleIds(subscription)).containsExactly(CAT);
        assertThat(subscription.presence().aliases()).singleElement().satisfies(entry -> {
            assertThat(entry.user()).hasValue(CAT);
            assertThat(entry.id()).isEmpty();
            assertThat(entry.expires()).isPresent();
        });
        assertThat(pId(subscription.last())).hasValue("fa-1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<f:functionalAlias user='sip:cat@b.org'/><f:take-over>true</f:take-over>",
                "<f:functionalAlias user='sip:cat@b.org' status='take-over-possible'/>"
            })
    void aFullAliasGoesOnlyToATakeOverHoweverThatIsMarked(String takeOver) {
        s.logOn(ANN).activate(CLERK);

        SentRequest plain = peer.send(activate(holder(CAT)));
        assertThat(plain.outcome()).isEqualTo("403");
        assertThat(plain.header("Warning")).isNull();

        assertThat(peer.send(activate(takeOver)).outcome()).isEqualTo("200");
        assertThat(peer.send(activate(holder(CAT))).outcome())
                .as("a refresh at the limit")
                .isEqualTo("200");
        assertThat(holders(s, CLERK)).containsExactly(CAT);
    }

    @Test
    void aResolutionListsEveryHolderAsAFetchOrASubscription() {
        ScriptedSubscription subscription = peer.watch(serving.subscribe(ALIAS, CLERK, null, CLERK));
        assertThat(subscription.presence().holders()).isEmpty();

        s.logOn(ANN).activate(CLERK);
        ScriptedSubscription fetch =
                peer.watch(serving.subscribe(ALIAS, CLERK, CAT, CLERK).with("Expires", "0"));

        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(tupleIds(fetch)).containsExactly(CLERK);
        assertThat(fetch.presence().holders())
                .isEqualTo(subscription.presence().holders())
                .containsExactly(UserId.of(ANN));
        assertThat(peer.send(serving.subscribe(ALIAS, CLERK, null, CLERK).with("Expires", "60"))
                        .outcome())
                .isEqualTo("423");
        assertThat(peer.send(serving.subscribe(ALIAS, "sip:no@a.org", null, "sip:no@a.org"))
                        .outcome())
                .isEqualTo("403");
    }

    @Test
    void aPeerMayResolveForAThirdServersCallerAndThePolicySeesWhoAsks() {
        String thirdServersUser = "sip:zoe@c.org";
        s.logOn(ANN).activate(CLERK);
        List<AliasResolution> asked = new ArrayList<>();
        s.deploy((AliasResolutionPolicy) request -> {
            asked.add(request);
            return Decision.abstain();
        });

        ScriptedSubscription fetch = peer.watch(
                serving.subscribe(ALIAS, CLERK, thirdServersUser, CLERK).with("Expires", "0"));

        assertThat(fetch.presence().holders()).containsExactly(UserId.of(ANN));
        assertThat(asked.get(0).requester()).hasValue(UserId.of(thirdServersUser));
        assertThat(asked.get(0).peer()).hasValue(Uri.of("sip:controlling@b.org"));
        assertThat(Stream.of(
                        serving.subscribe(ALIAS, CLERK, ANN, CLERK),
                        serving.subscribe(ALIAS, CLERK, thirdServersUser, thirdServersUser)))
                .allSatisfy(refused -> assertThat(peer.send(refused).outcome()).isEqualTo("403"));
    }

    @Test
    void thePolicyIsAskedForEveryFormOfResolution() {
        ScriptedSubscription subscription = peer.watch(serving.subscribe(ALIAS, CLERK, null, CLERK));
        List<AliasResolution> asked = new ArrayList<>();
        s.deploy((AliasResolutionPolicy) request -> {
            asked.add(request);
            return Decision.deny("closed");
        });
        assertThat(subscription.state()).isEqualTo("terminated;reason=rejected");
        asked.clear();

        assertThat(Stream.of(
                        serving.subscribe(ALIAS, CLERK, null, CLERK),
                        serving.subscribe(ALIAS, CLERK, CAT, CLERK),
                        serving.subscribe(ALIAS, CLERK, CAT, CAT)))
                .allSatisfy(fetch -> assertThat(
                                peer.send(fetch.with("Expires", "0")).outcome())
                        .isEqualTo("403/100"));

        assertThat(asked)
                .extracting(one -> one.requester().map(UserId::toString).orElse(""))
                .containsExactly("", CAT, CAT);
    }

    @Test
    void theDraftsFetchForOneUserListsOnlyThatUser() {
        s.logOn(ANN).activate(CLERK);

        ScriptedSubscription fetch =
                peer.watch(serving.subscribe(ALIAS, CLERK, CAT, CAT).with("Expires", "0"));

        assertThat(tupleIds(fetch)).containsExactly(CAT);
        assertThat(fetch.presence().holders()).isEmpty();
    }

    @Test
    void aPolicyCanDenyAServerItsUsersNotifications() {
        s.deploy((AliasStatusPolicy) request -> Decision.deny("no"));

        assertThat(peer.send(serving.subscribe(ALIAS, CLERK, CAT, CAT)).outcome())
                .isEqualTo("403/100");
    }

    @Test
    void aPeerMayNotSpeakForOurOwnUserAtTheParticipatingFunction() {
        ScriptedClient ann = s.logOn(ANN);
        SipRequest own = ann.affiliations(HOME);
        Body forged = own.body().with(own.info().with(McpttInfo.CALLING_USER_ID, ann.user));

        assertThat(peer.send(own.with(forged)).outcome()).isEqualTo("403");
        assertThat(atOwner(s, HOME, ANN)).isEmpty();
    }

    @Test
    void aPeersRequestAboutItsOwnUserIsNotSentBackToIt() {
        for (SipRequest request :
                List.of(serving.toOwner("PUBLISH", CAT, CAT), serving.toOwner("SUBSCRIBE", CAT, CAT))) {
            SipRequest misdirected = peer.request(request.method(), s.a.site().participating())
                    .plus(request.headers().only("Event", "Expires"))
                    .with(request.body());

            assertThat(peer.send(misdirected).outcome()).isEqualTo("404");
        }
        assertThat(peer.received).isEmpty();
    }

    @Test
    void aPeersPublishIsAcknowledgedOnlyOnceItIsStored() {
        s.a.disk.failing = true;

        SentRequest held = peer.send(affiliate("p-1", "one"));
        assertThat(held.answered()).isFalse();
        assertThat(peer.send(activate(holder(CAT))).outcome()).isEqualTo("503");

        s.a.disk.failing = false;
        s.pass(Duration.ofSeconds(1));
        assertThat(held.outcome()).isEqualTo("200");
        s.a.restart();
        assertThat(atOwner(s, HOME, CAT)).containsExactly(new ClientId("one"));
        assertThat(holders(s, CLERK)).isEmpty();
    }
}
