package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A client's dialogs follow it when it logs on from another address. */
class MovedClientTest extends GroupScenario {
    private ScriptedCallDialog call;
    private ScriptedCallDialog bobs;

    private void allTalk(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL + ", hang-timer: 3h")));
        call = everyoneInACall(McpttInfo.EMPTY);
        bobs = bob.invited();
        s.world.network.blocked = sent -> sent.to().equals(bob.agent.address);
    }

    private ScriptedClient bobMoves() {
        ScriptedClient moved = s.phone(BOB);
        moved.client = bob.phone().client;
        moved.on("INVITE", reinvite -> reinvite.post(bob.ok()));
        moved.logOn(PocSettings.AnswerMode.MANUAL);
        return moved;
    }

    @InBothLayouts
    void requestsGoToTheNewAddressAndAreBelievedFromThereAloneEvenAfterARestart(ServerLayout layout) {
        allTalk(layout);
        ScriptedClient moved = bobMoves();
        s.b.restart();

        call.reinvite(ScriptedCallClient.EMERGENCY);
        assertThat(moved.next("INVITE").request.callId())
                .isEqualTo(bobs.invite().callId());

        s.world.network.blocked = sent -> false;
        assertThat(bob.agent.send(bobs.request("BYE")).outcome()).isEqualTo("481");
        assertThat(moved.send(bobs.request("BYE")).outcome()).isEqualTo("200");
        assertThat(participants(FIRE)).doesNotContain(BOB);
    }

    @InBothLayouts
    void aReinviteThatWentToTheOldAddressIsSentAgainAndItsTimeoutEndsNothing(ServerLayout layout) {
        allTalk(layout);
        call.reinvite(ScriptedCallClient.EMERGENCY);

        ScriptedClient moved = bobMoves();
        pass(5);
        assertThat(indicators(moved.next("INVITE").request)).contains("emergency-ind=true");
        pass(40);

        assertThat(participants(FIRE)).contains(BOB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReinviteWithOnlyAProvisionalResponseIsCancelledWhenTheClientMovesOrLeaves(boolean moves) {
        allTalk(ServerLayout.ONE_SERVER);
        s.world.network.blocked = sent -> false;
        bob.onReinvite = reinvite -> reinvite.post(SipResponse.of(100));
        call.reinvite(ScriptedCallClient.EMERGENCY);

        if (moves) {
            bobMoves();
        } else {
            bobs.hangUp();
        }

        assertThat(bob.agent.next("CANCEL").request.sequence())
                .isEqualTo(bobs.last("INVITE").sequence());
    }

    @InBothLayouts
    void aRequestFromElsewhereMovesTheDialogIfItIsTheUsersOwn(ServerLayout layout) {
        allTalk(layout);
        ScriptedClient elsewhere = s.phone(BOB);
        ScriptedClient other = s.phone(BEN);
        Function<ScriptedClient, String> update = from -> from.send(bobs.request("UPDATE")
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
