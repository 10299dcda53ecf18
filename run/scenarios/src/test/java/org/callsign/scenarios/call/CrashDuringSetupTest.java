package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.scenarios.Server;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.junit.jupiter.api.Test;

/** A crash while a call is being set up, or just after. */
class CrashDuringSetupTest extends GroupScenario {
    private static final Duration MOMENT = Duration.ofMillis(1);

    private void passUntil(BooleanSupplier condition) {
        for (int i = 0; i < 100 && !condition.getAsBoolean(); i++) {
            s.pass(MOMENT);
        }
        assertThat(condition.getAsBoolean()).isTrue();
    }

    /** Ann's call to Amy, which the store never hears of. */
    private Line unstoredCall() {
        logOn(Layout.ONE_SERVER, site(""));
        s.a.disk.failing = true;
        Line anns = ann.dial(ann.privateCall(AMY));
        amy.lines.get(0).answer();
        s.a.crash();
        s.a.disk.failing = false;
        s.a.start();
        s.settle();
        return anns;
    }

    @InBothLayouts
    void aCallThatWasAnsweredJustBeforeGoesOn(Layout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        Line anns = ann.post(ann.privateCall(BEN));
        passUntil(anns::up);
        s.pass(MOMENT.multipliedBy(3));

        s.servers().forEach(Server::crash);
        s.servers().forEach(Server::start);
        s.settle();

        assertThat(anns.reinvite(Radio.EMERGENCY).outcome()).isEqualTo("200");
        assertThat(ben.invited().hangUp().outcome()).isEqualTo("200");
        assertThat(anns.up()).isFalse();
    }

    @InBothLayouts
    void aMemberWhoStillRingsIsCancelledAndCanJoin(Layout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, amy).forEach(Radio::answersAtOnce);
        ben.dial(ben.groupCall(FIRE));
        Line bobs = bob.invited();

        s.b.restart();

        assertThat(bobs.cancelled()).isTrue();
        assertThat(causesOfFaults(s.b)).contains("interrupted");
        assertThat(bob.dial(bob.groupCall(FIRE)).outcome()).startsWith("200");
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB);
    }

    @InBothLayouts
    void aCallerWhoStillWaitsIsRefusedAndTheCalleeCancelled(Layout layout) {
        logOn(layout, site(""));
        Line anns = ann.dial(ann.privateCall(BEN));

        s.a.restart();

        assertThat(anns.outcome()).isEqualTo("480");
        assertThat(ben.invited().cancelled()).isTrue();
    }

    @Test
    void whoeverAnswersWhileTheServerIsDownGetsAckAndBye() {
        logOn(Layout.ONE_SERVER, site(""));
        ann.dial(ann.privateCall(AMY));
        s.a.crash();
        Line amys = amy.invited().answer();

        s.a.start();
        pass(5);

        assertThat(amys.received).extracting(Request::method).containsExactly("CANCEL", "ACK", "BYE");
    }

    @Test
    void bothSidesGetByeIfOnlyTheirRingingWasStored() {
        logOn(Layout.ONE_SERVER, site(""));
        Line anns = ann.dial(ann.privateCall(AMY));
        Line amys = amy.invited().respond(Response.of(180));
        s.a.disk.failing = true;
        amys.answer();
        s.a.crash();
        s.a.disk.failing = false;

        s.a.start();
        pass(5);

        assertThat(List.of(anns, amys)).allMatch(line -> line.got("BYE").size() == 1);
    }

    @Test
    void aCallThatWasNeverStoredEndsInTheOrdinaryWay() {
        Line anns = unstoredCall();

        assertThat(amy.invited().hangUp().outcome()).isEqualTo("200");
        assertThat(anns.reinvite(Radio.EMERGENCY).outcome()).isEqualTo("410");
        assertThat(anns.got("BYE")).hasSize(1);
        assertThat(causesOfFaults(s.a)).containsExactly("not_stored");
    }

    @Test
    void noByeGoesToAnAddressWhereTheUserIsNotLoggedOn() {
        Line anns = unstoredCall();
        Phone stranger = s.phone(ANN, false);

        assertThat(stranger.send(anns.request("UPDATE")).outcome()).isEqualTo("410");
        assertThat(stranger.received).isEmpty();
        assertThat(anns.up()).isTrue();
    }

    @Test
    void whileManyCallsAreSetUpAnInviteIsStoredOnceItHasRungForASecond() {
        logOn(Layout.ONE_SERVER, site(""));
        bob.onInvitation = line -> line.post(Response.of(486));
        IntStream.range(0, 60).forEach(i -> ben.post(ben.privateCall(BOB)));
        s.settle();

        ann.dial(ann.privateCall(AMY));
        assertThat(callTables()).isEmpty();
        pass(1);
        s.a.restart();

        assertThat(amy.invited().cancelled()).isTrue();
    }
}
