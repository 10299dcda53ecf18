package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.Seen.atOwner;
import static org.callsign.scenarios.presence.Seen.entries;
import static org.callsign.scenarios.presence.Sites.ANN;
import static org.callsign.scenarios.presence.Sites.BEN;
import static org.callsign.scenarios.presence.Sites.CHIEF;
import static org.callsign.scenarios.presence.Sites.FIRE;
import static org.callsign.scenarios.presence.Sites.with;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.callsign.scenarios.Exchange;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Watch;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;

/** What the MCOP SDK needs of publications and subscriptions, and other clients do not get. */
class McopPresenceTest {
    private final Scenario s = new Scenario(Layout.ONE_SERVER, with("max-affiliations: 2", "compatibility: mcop"));
    private final Phone ann = s.logOn(ANN);

    @Test
    void itIsToldOfShortLifetimesAndKeepsItsStateForTheFullTime() {
        Watch watch = ann.watchAffiliations();
        Exchange published = ann.affiliate(FIRE);

        assertThat(Stream.of(watch.exchange, published)
                        .map(one -> one.response().expires()))
                .containsOnly(OptionalLong.of(2_000_000));
        assertThat(watch.last().headers().text("Subscription-State")).hasValue("active;expires=2000000");

        s.pass(Duration.ofSeconds(2_000_100));
        ann.activate(CHIEF);
        s.a.restart();
        assertThat(watch.state()).isEqualTo("active");
        assertThat(entries(watch)).containsExactly("fire affiliated");
    }

    @Test
    void itMayPresentTheTagOfItsRemoval() {
        assertThat(affiliateAfterRemoval(ann)).isEqualTo("200");
        assertThat(atOwner(s, FIRE, ANN)).containsExactly(ann.client);
        assertThat(ann.send(ann.affiliations().with("SIP-If-Match", "stale.0")).outcome())
                .isEqualTo("412");
        assertThat(affiliateAfterRemoval(s.logOn(BEN))).isEqualTo("412");
    }

    private static String affiliateAfterRemoval(Phone phone) {
        phone.affiliate(FIRE);
        Response removed = phone.send(phone.affiliations().with("Expires", "0")).response();
        String tag = removed.headers().text("SIP-ETag").orElseThrow();
        return phone.send(phone.affiliations(FIRE).with("SIP-If-Match", tag)).outcome();
    }
}
