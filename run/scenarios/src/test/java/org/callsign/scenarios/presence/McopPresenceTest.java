package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.atOwner;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.with;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;

/** What the MCOP SDK needs of publications and subscriptions, and other clients do not get. */
class McopPresenceTest {
    private final Scenario s =
            new Scenario(ServerLayout.ONE_SERVER, with("max-affiliations: 2", "compatibility: mcop"));
    private final ScriptedClient ann = s.logOn(ANN);

    @Test
    void itIsToldOfShortLifetimesAndKeepsItsStateForTheFullTime() {
        ScriptedSubscription subscription = ann.watchAffiliations();
        SentRequest published = ann.affiliate(FIRE);

        assertThat(Stream.of(subscription.exchange, published)
                        .map(one -> one.response().expires()))
                .containsOnly(OptionalLong.of(2_000_000));
        assertThat(subscription.last().headers().text("Subscription-State")).hasValue("active;expires=2000000");

        s.pass(Duration.ofSeconds(2_000_100));
        ann.activate(CHIEF);
        s.a.restart();
        assertThat(subscription.state()).isEqualTo("active");
        assertThat(entries(subscription)).containsExactly("fire affiliated");
    }

    @Test
    void itMayPresentTheTagOfItsRemoval() {
        assertThat(affiliateAfterRemoval(ann)).isEqualTo("200");
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
        assertThat(ann.send(ann.affiliations().with("SIP-If-Match", "stale.0")).outcome())
                .isEqualTo("412");
        assertThat(affiliateAfterRemoval(s.logOn(BEN))).isEqualTo("412");
    }

    private static String affiliateAfterRemoval(ScriptedClient phone) {
        phone.affiliate(FIRE);
        SipResponse removed =
                phone.send(phone.affiliations().with("Expires", "0")).response();
        String tag = removed.headers().text("SIP-ETag").orElseThrow();
        return phone.send(phone.affiliations(FIRE).with("SIP-If-Match", tag)).outcome();
    }
}
