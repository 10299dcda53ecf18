package org.callsign.scenarios.presence;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.SITE;
import static org.callsign.scenarios.presence.PresenceSites.with;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** How many requests go to a peer at once, how its 503 is handled, and the entity tags of publications there. */
class BusyOwnerTest {
    private static final List<String> CROWD =
            IntStream.range(0, 100).mapToObj(i -> "sip:u" + i + "@a.org").toList();
    private static final SipResponse BUSY = SipResponse.of(503).with("Retry-After", "5 (overloaded);duration=9");

    private final Scenario s = new Scenario(ServerLayout.SCRIPTED_PEER, SITE);
    private final ScriptedPeer owner = new ScriptedPeer(s);
    private final ScriptedClient ann = s.logOn(ANN);
    private final ScriptedSubscription subscription = ann.watchAffiliations();

    @Test
    void aPublishThatGets503IsRepeatedWhenTheOwnerSays() {
        ann.affiliate(FIRE);
        ReceivedRequest subscribe = owner.accept();
        owner.agent.next("PUBLISH").respond(BUSY);
        s.pass(Duration.ofSeconds(4));
        assertThat(owner.agent.take("PUBLISH")).isEmpty();
        assertThat(entries(subscription)).containsExactly("fire affiliating");

        s.pass(Duration.ofSeconds(1));
        owner.agent.next("PUBLISH").respond(SipResponse.OK);
        owner.notify(subscribe, ScriptedPeer.affiliations(FIRE, ANN, null, ann.client.value()));
        assertThat(entries(subscription)).containsExactly("fire affiliated");
    }

    @Test
    void theRepeatsEndWithTimerFAndHealthNamesThePeer() {
        owner.agent.on("PUBLISH", publish -> publish.post(BUSY));
        ann.affiliate(FIRE);
        owner.accept();
        s.pass(Duration.ofSeconds(32));

        assertThat(owner.agent.take("PUBLISH")).hasSize(7);
        assertThat(entries(subscription)).isEmpty();
        assertThat(s.a.loop().faults().current()).singleElement().asString().contains("sip:controlling@b.org", "503");
    }

    @Test
    void manyPublishesReachTheOwnerAFewAtATime() {
        crowdAffiliates();
        assertThat(owner.agent.received).hasSize(64);

        owner.agent.take("PUBLISH").forEach(publish -> publish.respond(SipResponse.OK));
        assertThat(owner.agent.received).hasSize(96);
    }

    @Test
    void aSilentOwnerHoldsUpNoOtherPeerBehindTheSameCore() {
        crowdAffiliates();
        s.a.edit("domain: a.org\n" + crowdedSite() + """
                sip: {outbound-proxy: "udp:127.0.0.2:5060"}
                peers:
                  - {participating: "sip:p@b.org", controlling: "sip:controlling@b.org", serves: ["sip:*@b.org"]}
                  - {participating: "sip:p@c.org", controlling: "sip:controlling@c.org", serves: ["sip:*@c.org"]}
                """);
        owner.agent.take("PUBLISH");

        ann.affiliate("sip:rescue@c.org");

        assertThat(owner.agent.next("PUBLISH").request.uri()).hasToString("sip:controlling@c.org");
    }

    @Test
    void aSilentOwnerLeavesNobodyWaitingLongerThanTimerF() {
        List<ScriptedSubscription> crowd = crowdAffiliates();
        s.pass(Duration.ofSeconds(33));

        assertThat(crowd).allSatisfy(one -> assertThat(entries(one)).isEmpty());
    }

    @Test
    void aLaterPublishNamesTheEntityTagAlsoAfterARestartAndStartsAfreshAfter412() {
        ann.affiliate(FIRE);
        ReceivedRequest subscribe = owner.accept();
        ReceivedRequest first = owner.agent.next("PUBLISH");
        first.respond(SipResponse.OK.with("SIP-ETag", "kwj449x"));
        owner.notify(subscribe, ScriptedPeer.affiliations(FIRE, ANN, null, ann.client.value()));
        s.a.restart();

        s.logOn(ANN).affiliate(FIRE);
        ReceivedRequest second = owner.agent.next("PUBLISH");
        second.respond(SipResponse.of(412));
        ReceivedRequest third = owner.agent.next("PUBLISH");

        assertThat(Stream.of(first, second, third)
                        .map(one -> one.request.headers().text("SIP-If-Match")))
                .containsExactly(Optional.empty(), Optional.of("kwj449x"), Optional.empty());
        assertThat(third.request.body()).isEqualTo(second.request.body());
        assertThat(entries(subscription)).containsExactly("fire affiliated", "fire affiliating");
    }

    private static String crowdedSite() {
        return with(
                "users:\n", CROWD.stream().map("  - {id: \"%s\"}\n"::formatted).collect(joining("", "users:\n", "")));
    }

    private List<ScriptedSubscription> crowdAffiliates() {
        s.edit(crowdedSite());
        List<ScriptedClient> phones = CROWD.stream().map(s::logOn).toList();
        List<ScriptedSubscription> watches =
                phones.stream().map(ScriptedClient::watchAffiliations).toList();
        phones.forEach(phone -> phone.post(phone.affiliations(FIRE)));
        s.settle();
        return watches;
    }
}
