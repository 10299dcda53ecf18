package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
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
    private ScriptedCallDialog unstoredCall() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        s.a.disk.failing = true;
        ScriptedCallDialog anns = ann.dial(ann.privateCall(AMY));
        amy.dialogs.get(0).answer();
        s.a.crash();
        s.a.disk.failing = false;
        s.a.start();
        s.settle();
        return anns;
    }

    @InBothLayouts
    void aCallThatWasAnsweredJustBeforeGoesOn(ServerLayout layout) {
        logOn(layout, site(""));
        ben.answersAtOnce();
        ScriptedCallDialog anns = ann.post(ann.privateCall(BEN));
        passUntil(anns::up);
        s.pass(MOMENT.multipliedBy(3));

        s.servers().forEach(SimulatedServer::crash);
        s.servers().forEach(SimulatedServer::start);
        s.settle();

        assertThat(anns.reinvite(ScriptedCallClient.EMERGENCY).outcome()).isEqualTo("200");
        assertThat(ben.invited().hangUp().outcome()).isEqualTo("200");
        assertThat(anns.up()).isFalse();
    }

    @InBothLayouts
    void aMemberWhoStillRingsIsCancelledAndCanJoin(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, amy).forEach(ScriptedCallClient::answersAtOnce);
        ben.dial(ben.groupCall(FIRE));
        ScriptedCallDialog bobs = bob.invited();

        s.b.restart();

        assertThat(bobs.cancelled()).isTrue();
        assertThat(causesOfFaults(s.b)).contains("interrupted");
        assertThat(bob.dial(bob.groupCall(FIRE)).outcome()).startsWith("200");
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BEN, BOB);
    }

    @InBothLayouts
    void aCallerWhoStillWaitsIsRefusedAndTheCalleeCancelled(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog anns = ann.dial(ann.privateCall(BEN));

        s.a.restart();

        assertThat(anns.outcome()).isEqualTo("480");
        assertThat(ben.invited().cancelled()).isTrue();
    }

    @Test
    void whoeverAnswersWhileTheServerIsDownGetsAckAndBye() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        ann.dial(ann.privateCall(AMY));
        s.a.crash();
        ScriptedCallDialog amys = amy.invited().answer();

        s.a.start();
        pass(5);

        assertThat(amys.received).extracting(SipRequest::method).containsExactly("CANCEL", "ACK", "BYE");
    }

    @Test
    void bothSidesGetByeIfOnlyTheirRingingWasStored() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        ScriptedCallDialog anns = ann.dial(ann.privateCall(AMY));
        ScriptedCallDialog amys = amy.invited().respond(SipResponse.of(180));
        s.a.disk.failing = true;
        amys.answer();
        s.a.crash();
        s.a.disk.failing = false;

        s.a.start();
        pass(5);

        assertThat(List.of(anns, amys))
                .allMatch(callDialog -> callDialog.got("BYE").size() == 1);
    }

    @Test
    void aCallThatWasNeverStoredEndsInTheOrdinaryWay() {
        ScriptedCallDialog anns = unstoredCall();

        assertThat(amy.invited().hangUp().outcome()).isEqualTo("200");
        assertThat(anns.reinvite(ScriptedCallClient.EMERGENCY).outcome()).isEqualTo("410");
        assertThat(anns.got("BYE")).hasSize(1);
        assertThat(causesOfFaults(s.a)).containsExactly("not_stored");
    }

    @Test
    void noByeGoesToAnAddressWhereTheUserIsNotLoggedOn() {
        ScriptedCallDialog anns = unstoredCall();
        ScriptedClient otherClient = s.phone(ANN, false);

        assertThat(otherClient.send(anns.request("UPDATE")).outcome()).isEqualTo("410");
        assertThat(otherClient.received).isEmpty();
        assertThat(anns.up()).isTrue();
    }

    @Test
    void whileManyCallsAreSetUpAnInviteIsStoredOnceItHasRungForASecond() {
        logOn(ServerLayout.ONE_SERVER, site(""));
        bob.onInvitation = callDialog -> callDialog.post(SipResponse.of(486));
        IntStream.range(0, 60).forEach(i -> ben.post(ben.privateCall(BOB)));
        s.settle();

        ann.dial(ann.privateCall(AMY));
        assertThat(callTables()).isEmpty();
        pass(1);
        s.a.restart();

        assertThat(amy.invited().cancelled()).isTrue();
    }
}
