package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.Seen.entries;
import static org.callsign.scenarios.presence.Sites.ANN;
import static org.callsign.scenarios.presence.Sites.EVE;
import static org.callsign.scenarios.presence.Sites.FIRE;
import static org.callsign.scenarios.presence.Sites.SITE;

import java.time.Duration;
import java.util.stream.IntStream;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.Watch;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The notifier (RFC 6665), by way of the affiliation status. */
class SubscriptionTest {
    private final Scenario s = new Scenario(Layout.ONE_SERVER, SITE);
    private final Phone ann = s.logOn(ANN);

    private Watch watchFor(String seconds) {
        return ann.watch(ann.affiliationStatus(ANN).with("Expires", seconds));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2147483647", "2147483648", "4294967295"})
    void aLongSubscriptionIsGrantedAndStillNotifiedLater(String seconds) {
        Watch watch = watchFor(seconds);
        s.pass(Duration.ofHours(2));
        ann.affiliate(FIRE);

        assertThat(watch.exchange.header("Expires")).isEqualTo(seconds);
        assertThat(watch.last().headers().text("Subscription-State"))
                .hasValue("active;expires=" + (Long.parseLong(seconds) - 7201));
    }

    @Test
    void aFetchIsOneNotifyAndStoresNothing() {
        Watch fetch = watchFor("0");
        ann.affiliate(FIRE);

        assertThat(fetch.notifies()).hasSize(1);
        assertThat(fetch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(s.a.disk.tables()).doesNotContainKey("affiliation-subscriptions");
    }

    @Test
    void itRunsOutUnlessRefreshedAndIsThenUnknown() {
        Watch watch = watchFor("60");
        s.pass(Duration.ofSeconds(50));
        watch.refresh(60);
        s.pass(Duration.ofSeconds(50));
        assertThat(watch.state()).isEqualTo("active");

        s.pass(Duration.ofSeconds(10));
        assertThat(watch.state()).isEqualTo("terminated;reason=timeout");
        assertThat(watch.refresh(60).outcome()).isEqualTo("481");
    }

    @Test
    void aThirdPartyCannotEndIt() {
        Watch watch = ann.watchAffiliations();

        assertThat(s.logOn(EVE).send(watch.again(0)).outcome()).isEqualTo("481");
        assertThat(watch.state()).isEqualTo("active");
    }

    @Test
    void aSubscribeForAnotherEventInItsDialogLeavesItAlone() {
        Watch watch = ann.watchAffiliations();

        assertThat(ann.send(watch.again(0).with("Event", "reg")).outcome()).isEqualTo("403");
        assertThat(watch.state()).isEqualTo("active");
    }

    @Test
    void a481EndsItButSilenceDoesNot() {
        Watch watch = ann.watchAffiliations();
        Phone second = s.logOn(ANN);
        s.world.network.blocked = sent -> sent.to().equals(ann.address);
        second.affiliate(FIRE);
        s.pass(Duration.ofMinutes(20));
        s.world.network.blocked = sent -> false;
        s.pass(Duration.ofMinutes(2));
        assertThat(entries(watch)).containsExactly("fire affiliated");

        ann.on("NOTIFY", notify -> notify.post(Response.DOES_NOT_EXIST));
        second.affiliate();
        assertThat(s.a.disk.tables()).doesNotContainKey("affiliation-subscriptions");
    }

    @Test
    void itFollowsAClientThatRegistersFromElsewhere() {
        Watch watch = ann.watchAffiliations();
        Phone moved = s.phone(ANN);
        moved.client = ann.client;
        moved.send(moved.register(600).with("Contact", ann.contact()));

        moved.affiliate(FIRE);

        assertThat(entries(new Watch(moved, watch.exchange))).containsExactly("fire affiliated");
    }

    @Test
    void aClientThatMissedChangesIsNotifiedAsSoonAsItLogsOnElsewhere() {
        Watch watch = ann.watchAffiliations();
        Phone second = s.logOn(ANN);
        s.world.network.blocked = sent -> sent.to().equals(ann.address);
        second.affiliate(FIRE);
        second.affiliate(FIRE, Sites.HOME);

        Phone moved = s.phone(ANN);
        moved.client = ann.client;
        moved.send(moved.register(600).with("Contact", ann.contact()));

        assertThat(entries(new Watch(moved, watch.exchange))).containsExactly("fire affiliated", "home affiliated");
    }

    @Test
    void settingTheDateChangesNothingOfWhatIsLeft() {
        Watch watch = watchFor("60");
        s.world.dateCorrection = Duration.ofHours(1);
        ann.affiliate(FIRE);

        assertThat(watch.last().headers().text("Subscription-State")).hasValue("active;expires=59");
    }

    @Test
    void afterARestartFewNotifiesAreLetOutWhileNoneIsAnswered() {
        IntStream.range(0, 600).forEach(i -> ann.post(ann.affiliationStatus(ANN)));
        s.settle();
        ann.take("NOTIFY");
        ann.on("NOTIFY", notify -> {});

        s.a.restart();
        s.pass(Duration.ofMillis(800));
        assertThat(ann.take("NOTIFY")).hasSizeBetween(100, 250);

        ann.on("NOTIFY", notify -> notify.post(Response.OK));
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
