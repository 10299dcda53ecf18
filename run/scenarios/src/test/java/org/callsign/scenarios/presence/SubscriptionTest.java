package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.ObservedState.entries;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.stream.IntStream;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The notifier (RFC 6665), by way of the affiliation status. */
class SubscriptionTest {
    private final Scenario s = new Scenario(ServerLayout.ONE_SERVER, SITE);
    private final ScriptedClient ann = s.logOn(ANN);

    private ScriptedSubscription watchFor(String seconds) {
        return ann.watch(ann.affiliationStatus(ANN).with("Expires", seconds));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2147483647", "2147483648", "4294967295"})
    void aLongSubscriptionIsGrantedAndStillNotifiedLater(String seconds) {
        ScriptedSubscription subscription = watchFor(seconds);
        s.pass(Duration.ofHours(2));
        ann.affiliate(FIRE);

        assertThat(subscription.exchange.header("Expires")).isEqualTo(seconds);
        assertThat(subscription.last().headers().text("Subscription-State"))
                .hasValue("active;expires=" + (Long.parseLong(seconds) - 7201));
    }

    @Test
    void aFetchIsOneNotifyAndStoresNothing() {
        ScriptedSubscription fetch = watchFor("0");
        ann.affiliate(FIRE);

        assertThat(fetch.notifies()).hasSize(1);
        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(s.a.disk.tables()).doesNotContainKey("affiliation-subscriptions");
    }

    @Test
    void itRunsOutUnlessRefreshedAndIsThenUnknown() {
        ScriptedSubscription subscription = watchFor("60");
        s.pass(Duration.ofSeconds(50));
        subscription.refresh(60);
        s.pass(Duration.ofSeconds(50));
        assertThat(subscription.state()).isEqualTo("active");

        s.pass(Duration.ofSeconds(10));
        assertThat(subscription.state()).isEqualTo("terminated;reason=timeout");
        assertThat(subscription.refresh(60).outcome()).isEqualTo("481");
    }

    @Test
    void aThirdPartyCannotEndIt() {
        ScriptedSubscription subscription = ann.watchAffiliations();

        assertThat(s.logOn(EVE).send(subscription.again(0)).outcome()).isEqualTo("481");
        assertThat(subscription.state()).isEqualTo("active");
    }

    @Test
    void aSubscribeForAnotherEventInItsDialogLeavesItAlone() {
        ScriptedSubscription subscription = ann.watchAffiliations();

        assertThat(ann.send(subscription.again(0).with("Event", "reg")).outcome())
                .isEqualTo("403");
        assertThat(subscription.state()).isEqualTo("active");
    }

    @Test
    void a481EndsItButSilenceDoesNot() {
        ScriptedSubscription subscription = ann.watchAffiliations();
        ScriptedClient second = s.logOn(ANN);
        s.world.network.blocked = sent -> sent.to().equals(ann.address);
        second.affiliate(FIRE);
        s.pass(Duration.ofMinutes(20));
        s.world.network.blocked = sent -> false;
        s.pass(Duration.ofMinutes(2));
        assertThat(entries(subscription)).containsExactly("fire affiliated");

        ann.on("NOTIFY", notify -> notify.post(SipResponse.DOES_NOT_EXIST));
        second.affiliate();
        assertThat(s.a.disk.tables()).doesNotContainKey("affiliation-subscriptions");
    }

    @Test
    void itFollowsAClientThatRegistersFromElsewhere() {
        ScriptedSubscription subscription = ann.watchAffiliations();
        ScriptedClient moved = s.phone(ANN);
        moved.client = ann.client;
        moved.send(moved.register(600).with("Contact", ann.contact()));

        moved.affiliate(FIRE);

        assertThat(entries(new ScriptedSubscription(moved, subscription.exchange)))
                .containsExactly("fire affiliated");
    }

    @Test
    void aClientThatMissedChangesIsNotifiedAsSoonAsItLogsOnElsewhere() {
        ScriptedSubscription subscription = ann.watchAffiliations();
        ScriptedClient second = s.logOn(ANN);
        s.world.network.blocked = sent -> sent.to().equals(ann.address);
        second.affiliate(FIRE);
        second.affiliate(FIRE, PresenceSites.HOME);

        ScriptedClient moved = s.phone(ANN);
        moved.client = ann.client;
        moved.send(moved.register(600).with("Contact", ann.contact()));

        assertThat(entries(new ScriptedSubscription(moved, subscription.exchange)))
                .containsExactly("fire affiliated", "home affiliated");
    }

    @Test
    void settingTheDateChangesNothingOfWhatIsLeft() {
        ScriptedSubscription subscription = watchFor("60");
        s.world.dateCorrection = Duration.ofHours(1);
        ann.affiliate(FIRE);

        assertThat(subscription.last().headers().text("Subscription-State")).hasValue("active;expires=59");
    }

    @Test
    void afterARestartFewNotifiesAreSentWhileNoneIsAnswered() {
        IntStream.range(0, 600).forEach(i -> ann.post(ann.affiliationStatus(ANN)));
        s.settle();
        ann.take("NOTIFY");
        ann.on("NOTIFY", notify -> {});

        s.a.restart();
        s.pass(Duration.ofMillis(800));
        assertThat(ann.take("NOTIFY")).hasSizeBetween(100, 250);

        ann.on("NOTIFY", notify -> notify.post(SipResponse.OK));
        s.pass(Duration.ofSeconds(2));
        assertThat(ann.take("NOTIFY")).hasSizeGreaterThanOrEqualTo(350);
    }

    @Test
    void aUserHasOnlySoMany() {
        int limit = s.a.site().service().limits().subscriptionsPerUser();
        IntStream.range(0, limit).forEach(i -> ann.post(ann.affiliationStatus(ANN)));

        assertThat(ann.watchAffiliations().outcome()).isEqualTo("403");
    }
}
