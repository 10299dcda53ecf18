package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.Layout;
import org.callsign.scenarios.Phone;
import org.callsign.sip.Response;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client's dialogs follow it when it logs on from another address. */
class MovedClientTest extends GroupScenario {
    private Line call;
    private Line bobs;

    private void allTalk(Layout layout) {
        affiliateAll(layout, site(fire(ALL + ", hang-timer: 3h")));
        call = everyoneInACall(McpttInfo.EMPTY);
        bobs = bob.invited();
        s.world.network.blocked = sent -> sent.to().equals(bob.agent.address);
    }

    private Phone bobMoves() {
        Phone moved = s.phone(BOB);
        moved.client = bob.phone().client;
        moved.on("INVITE", reinvite -> reinvite.post(bob.ok()));
        moved.logOn(PocSettings.AnswerMode.MANUAL);
        return moved;
    }

    @InBothLayouts
    void requestsGoToTheNewAddressAndAreBelievedFromThereAloneEvenAfterARestart(Layout layout) {
        allTalk(layout);
        Phone moved = bobMoves();
        s.b.restart();

        call.reinvite(Radio.EMERGENCY);
        assertThat(moved.next("INVITE").request.callId())
                .isEqualTo(bobs.invite().callId());

        s.world.network.blocked = sent -> false;
        assertThat(bob.agent.send(bobs.request("BYE")).outcome()).isEqualTo("481");
        assertThat(moved.send(bobs.request("BYE")).outcome()).isEqualTo("200");
        assertThat(participants(FIRE)).doesNotContain(BOB);
    }

    @InBothLayouts
    void aReinviteThatWentToTheOldAddressIsSentAgainAndItsTimeoutEndsNothing(Layout layout) {
        allTalk(layout);
        call.reinvite(Radio.EMERGENCY);

        Phone moved = bobMoves();
        pass(5);
        assertThat(indicators(moved.next("INVITE").request)).contains("emergency-ind=true");
        pass(40);

        assertThat(participants(FIRE)).contains(BOB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReinviteWithOnlyAProvisionalResponseIsCancelledWhenTheClientMovesOrLeaves(boolean moves) {
        allTalk(Layout.ONE_SERVER);
        s.world.network.blocked = sent -> false;
        bob.onReinvite = reinvite -> reinvite.post(Response.of(100));
        call.reinvite(Radio.EMERGENCY);

        if (moves) {
            bobMoves();
        } else {
            bobs.hangUp();
        }

        assertThat(bob.agent.next("CANCEL").request.sequence())
                .isEqualTo(bobs.last("INVITE").sequence());
    }

    @InBothLayouts
    void aRequestFromElsewhereMovesTheDialogIfItIsTheUsersOwn(Layout layout) {
        allTalk(layout);
        Phone elsewhere = s.phone(BOB);
        Phone other = s.phone(BEN);
        Function<Phone, String> update = from -> from.send(bobs.request("UPDATE")
                        .with("Contact", from.contact())
                        .with("P-Asserted-Identity", "<" + from.identity + ">"))
                .outcome();

        assertThat(update.apply(elsewhere)).isEqualTo("200");
        assertThat(update.apply(other)).startsWith("4");
        s.b.restart();
        s.edit(site(""));

        assertThat(elsewhere.next("BYE").request.callId())
                .isEqualTo(bobs.invite().callId());
        assertThat(other.received).isEmpty();
    }
}
