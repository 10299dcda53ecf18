package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.view.CallView;
import org.callsign.call.CallService;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Established calls through crashes, take-overs and updates. */
class CallSurvivalTest extends GroupScenario {
    private static final String MEDICS = "sip:medics@b.org";
    private static final String INCIDENT = "sip:incident@a.org";
    private static final String ELSEWHERE = "127.0.0.9";
    private static final String LASTING = ALL + ", hang-timer: 3h";

    private void groupCall(ServerLayout layout, String keys) {
        affiliateAll(layout, site(fire(keys)));
        everyoneInACall(McpttInfo.EMPTY);
    }

    private void restartAll() {
        s.servers().forEach(SimulatedServer::crash);
        s.servers().forEach(SimulatedServer::start);
        s.settle();
    }

    private List<Integer> portsInUse() {
        return s.servers().stream().map(CallScenario::ports).toList();
    }

    private void assertAllAreUpAndUndisturbed() {
        assertThat(dialogs())
                .allMatch(ScriptedCallDialog::up)
                .allMatch(callDialog -> callDialog.got("INVITE").isEmpty());
    }

    private void assertEachLeavesCleanly() {
        for (ScriptedCallDialog callDialog : dialogs()) {
            if (callDialog.up()) {
                assertThat(callDialog.hangUp().outcome()).isEqualTo("200");
            }
        }
        assertThat(callTables()).isEmpty();
    }

    @InBothLayouts
    void aGroupCallGoesOnAfterACrashOnTheSamePorts(ServerLayout layout) {
        groupCall(layout, ALL);
        List<CallView.Call> before = s.a.service(CallView.class).calls();
        List<Integer> ports = portsInUse();

        restartAll();
        restartAll();

        assertAllAreUpAndUndisturbed();
        assertThat(s.a.service(CallView.class).calls()).hasSize(1).isEqualTo(before);
        assertThat(portsInUse()).isEqualTo(ports);
        assertThat(SimulatedMedia.carries(s, s.a, ann, amy)).isTrue();
        assertThat(SimulatedMedia.carries(s, s.a, amy, ann)).isTrue();
        assertEachLeavesCleanly();
    }

    @InBothLayouts
    void aRestoredCallTakesRejoinsLateEntriesAndUpgrades(ServerLayout layout) {
        logOn(layout, site(fire(ALL)));
        Stream.of(ann, ben, bob).forEach(radio -> radio.affiliated(FIRE));
        ScriptedCallDialog bens = everyoneInACall(McpttInfo.EMPTY);
        ScriptedCallDialog bobs = bob.invited();
        bobs.hangUp();

        restartAll();

        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, BEN);
        assertThat(bob.dial(bob.rejoin(bobs.session(), bob.groupCall(FIRE))).outcome())
                .isEqualTo("200");
        assertThat(amy.affiliated(FIRE).invited().invite().info().get(CALLING_USER_ID))
                .contains(ben.user());
        assertThat(bens.reinvite(ScriptedCallClient.EMERGENCY).outcome()).isEqualTo("200");
        assertThat(indicators(ann.invited().last("INVITE"))).contains("emergency-ind=true");
    }

    @InBothLayouts
    void anEmergencyCallStaysOneAndNoCSeqIsRepeated(ServerLayout layout) {
        groupCall(layout, ALL);
        ScriptedCallDialog anns = ann.invited();
        for (McpttInfo change :
                List.of(ScriptedCallClient.EMERGENCY, ScriptedCallClient.NO_EMERGENCY, ScriptedCallClient.EMERGENCY)) {
            assertThat(ben.dialogs.get(0).reinvite(change).outcome()).isEqualTo("200");
            restartAll();
        }

        assertThat(s.a.service(CallView.class).calls())
                .extracting(CallView.Call::urgency)
                .containsExactly(Urgency.EMERGENCY);
        assertThat(anns.got("INVITE"))
                .extracting(SipRequest::sequence)
                .hasSize(3)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @InBothLayouts
    void privateAndFirstToAnswerCallsGoOn(ServerLayout layout) {
        logOn(layout, site(""));
        ScriptedCallDialog anns = ann.dial(ann.privateCall(AMY));
        ScriptedCallDialog amys = amy.invited().answer();
        ScriptedCallClient caller = radio(ANN);
        ScriptedCallDialog first = caller.dial(caller.firstToAnswer(BEN, BOB));
        ScriptedCallDialog bobs = bob.invited().answer();

        restartAll();

        assertThat(SimulatedMedia.carries(s, s.a, amy, ann)).isTrue();
        assertThat(bobs.reinvite(ScriptedCallClient.EMERGENCY).outcome()).isEqualTo("200");
        assertThat(indicators(first.last("INVITE"))).contains("emergency-ind=true");
        amys.hangUp();
        first.hangUp();
        assertThat(List.of(anns, bobs)).noneMatch(ScriptedCallDialog::up);
        assertThat(callTables()).isEmpty();
    }

    @InBothLayouts
    void eachLegFollowsMediaThatHaveMoved(ServerLayout layout) {
        groupCall(layout, ALL);
        s.servers().forEach(server -> server.media.put("address", ELSEWHERE));

        restartAll();
        pass(10);
        List<List<SipRequest>> told =
                dialogs().stream().map(callDialog -> callDialog.got("INVITE")).toList();
        restartAll();

        assertThat(dialogs())
                .map(callDialog -> callDialog.got("INVITE"))
                .as("no more after a second restart")
                .isEqualTo(told);
        assertThat(dialogs()).allMatch(ScriptedCallDialog::up).allSatisfy(callDialog -> {
            assertThat(SimulatedMedia.described(callDialog)
                            .speech()
                            .orElseThrow()
                            .address())
                    .isEqualTo(ELSEWHERE);
        });
        assertThat(SimulatedMedia.carries(s, s.a, ann, amy)).isTrue();
        assertEachLeavesCleanly();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStandbyAtAnotherAddressSendsOneReinviteOnEachLeg(boolean mediaMove) {
        logOn(ServerLayout.ONE_SERVER, site(""));
        ann.dial(ann.privateCall(AMY));
        amy.invited().answer();
        Endpoint first = s.a.address;
        s.a.address = Endpoint.of("udp:" + ELSEWHERE + ":5060");
        s.a.media.put("address", mediaMove ? ELSEWHERE : first.host());

        s.a.restart();

        assertThat(dialogs())
                .allSatisfy(callDialog -> assertThat(callDialog.got("INVITE"))
                        .singleElement()
                        .satisfies(reinvite -> assertThat(header(reinvite, "Contact"))
                                .contains(
                                        ELSEWHERE,
                                        "gr="
                                                + callDialog
                                                        .session()
                                                        .parameter("gr")
                                                        .orElseThrow())));
        assertThat(SimulatedMedia.carries(s, s.a, ann, amy)).isTrue();
        s.a.address = first;
        s.a.restart();
    }

    @InBothLayouts
    void aLegThatWillNotFollowIsEndedAndOneThatIsBusyIsAskedAgain(ServerLayout layout) {
        groupCall(layout, LASTING);
        s.servers().forEach(server -> server.media.put("address", ELSEWHERE));
        Stream.of(amy, bob).forEach(radio -> radio.onReinvite = reinvite -> reinvite.post(SipResponse.of(488)));
        Stream.of(ann, ben).forEach(radio -> radio.onReinvite = reinvite -> reinvite.post(SipResponse.of(503)));

        restartAll();
        Stream.of(ann, ben).forEach(radio -> radio.onReinvite = reinvite -> reinvite.post(radio.ok()));
        pass(40);

        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, BEN);
        assertThat(Stream.of(amy, bob)).allMatch(radio -> !radio.invited().up());
        assertThat(Stream.of(ann, ben))
                .allMatch(radio -> radio.dialogs.get(0).got("INVITE").size() > 1);
    }

    @InBothLayouts
    void aCallWhoseGroupHasGoneIsEndedWithBye(ServerLayout layout) {
        groupCall(layout, ALL);
        s.a.crash();
        s.edit(site(""));

        s.a.start();
        s.settle();

        assertThat(dialogs()).allMatch(callDialog -> callDialog.got("BYE").size() == 1);
        assertThat(callTables()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"group-calls", "group-call-parties", "call-bridges"})
    void dialogsThatHaveLostTheirCallAreEndedWithBye(String table) {
        groupCall(ServerLayout.TWO_SERVERS, ALL);
        s.a.crash();
        assertThat(s.a.disk.tables().remove(table)).isNotEmpty();

        s.a.start();
        s.settle();

        assertThat(Stream.of(ann, amy))
                .allMatch(radio -> radio.invited().got("BYE").size() == 1);
        assertEachLeavesCleanly();
    }

    @Test
    void withTooFewPortsSomeAreEndedAndTheRestGoOn() {
        groupCall(ServerLayout.ONE_SERVER, ALL);
        s.a.media.put("ports", "20000-20009");

        s.a.restart();

        assertThat(participants(FIRE)).hasSize(3);
        assertThat(dialogs()).filteredOn(ScriptedCallDialog::up).hasSize(3);
    }

    @InBothLayouts
    void membersOfACallWhoseCallerWasStillWaitingGetBye(ServerLayout layout) {
        affiliateAll(layout, site(fire(allWith(AMY, "required: true"))));
        Stream.of(ben, bob).forEach(ScriptedCallClient::answersAtOnce);
        assertThat(ann.dial(ann.groupCall(FIRE)).outcome()).isEqualTo("unanswered");

        s.a.restart();

        assertThat(Stream.of(ben, bob))
                .allMatch(radio -> radio.invited().got("BYE").size() == 1);
    }

    @InBothLayouts
    void anUpdateKeepsEstablishedCallsAndEndsThoseThatRing(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        Stream.of(ann, amy).forEach(ScriptedCallClient::answersAtOnce);
        ScriptedCallDialog bens = ben.dial(ben.groupCall(FIRE));

        s.servers().forEach(server -> server.stop(CallService.class));
        assertThat(portsInUse()).containsOnly(0);
        s.servers().forEach(server -> server.start(CallService.class));
        s.settle();

        assertThat(bob.invited().cancelled()).isTrue();
        assertThat(bens.up()).isTrue();
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BEN);
        assertThat(SimulatedMedia.carries(s, s.a, ann, amy)).isTrue();
        assertThat(dialogs()).allMatch(callDialog -> callDialog.got("INVITE").isEmpty());
    }

    @Test
    void aMemberWhoDeaffiliatedWhileTheBundleWasStoppedIsRemoved() {
        groupCall(ServerLayout.ONE_SERVER, ALL);
        s.a.stop(CallService.class);
        bob.affiliated();

        s.a.start(CallService.class);
        s.settle();

        assertThat(bob.invited().up()).isFalse();
        assertThat(participants(FIRE)).containsExactlyInAnyOrder(ANN, AMY, BEN);
    }

    @InBothLayouts
    void aRestartDoesNotPutOffTheLongestDuration(ServerLayout layout) {
        groupCall(layout, LASTING + ", maximum-duration: 60s");
        pass(50);

        restartAll();
        pass(8);
        assertAllAreUpAndUndisturbed();
        pass(3);

        assertThat(dialogs()).noneMatch(ScriptedCallDialog::up);
    }

    @Test
    void sessionTimersGoOnWhereTheyWere() {
        groupCall(ServerLayout.ONE_SERVER, LASTING);
        ScriptedCallDialog anns = ann.invited();
        pass(1700);

        s.a.restart();
        pass(200);
        assertThat(anns.got("INVITE")).as("the refresh at half of the hour").hasSize(1);

        s.a.crash();
        pass(3600);
        s.a.start();
        s.settle();
        assertThat(dialogs()).noneMatch(ScriptedCallDialog::up);
    }

    @InBothLayouts
    void callsNeedNoDiskAndAreStoredWhenItWorksAgain(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        s.servers().forEach(server -> server.disk.failing = true);
        everyoneInACall(McpttInfo.EMPTY);
        s.servers().forEach(server -> server.disk.failing = false);
        pass(1);

        restartAll();

        assertThat(participants(FIRE)).hasSize(4);
    }

    @ParameterizedTest
    @CsvSource({"ONE_SERVER, false", "ONE_SERVER, true", "TWO_SERVERS, false", "TWO_SERVERS, true"})
    void aTemporaryGroupsCallGoesOn(ServerLayout layout, boolean mediaMove) {
        logOn(
                layout,
                site(fire("members: [%s, %s]".formatted(ANN, AMY))
                        + "  - {id: %s, members: [%s, %s]}\n".formatted(MEDICS, BEN, BOB)
                        + "  - {id: %s, constituents: [%s, %s]}\n".formatted(INCIDENT, FIRE, MEDICS)));
        Stream.of(ann, amy).forEach(radio -> radio.affiliated(FIRE).answersAtOnce());
        Stream.of(ben, bob).forEach(radio -> radio.affiliated(MEDICS).answersAtOnce());
        ScriptedCallDialog bens =
                ben.dial(ben.groupCall(INCIDENT, McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, GroupId.of(MEDICS))));
        List<Integer> ports = portsInUse();
        if (mediaMove) {
            s.servers().forEach(server -> server.media.put("address", ELSEWHERE));
        }

        restartAll();
        pass(layout == ServerLayout.ONE_SERVER ? 0 : 10);

        assertThat(portsInUse()).isEqualTo(ports);
        assertThat(SimulatedMedia.carries(s, s.a, ann, layout == ServerLayout.ONE_SERVER ? bob : amy))
                .isTrue();
        assertThat(bens.reinvite(ScriptedCallClient.PERIL).outcome()).isEqualTo("200");
        assertThat(indicators(amy.invited().last("INVITE"))).contains("imminentperil-ind=true");
        restartAll();
        assertThat(s.b.service(CallView.class).calls())
                .extracting(CallView.Call::urgency)
                .containsOnly(Urgency.IMMINENT_PERIL);
        pass(31);
        assertThat(dialogs()).as("after the hang time").noneMatch(ScriptedCallDialog::up);
        assertThat(callTables()).isEmpty();
    }

    @InBothLayouts
    void whoeverHungUpUnheardIsFoundOutIfTheyAllowUpdate(ServerLayout layout) {
        logOn(layout, site(fire(ALL + ", type: chat")));
        ScriptedCallDialog anns = ann.dial(ann.chatCall(FIRE).with("Allow", "UPDATE"));
        ScriptedCallDialog amys = amy.dial(amy.chatCall(FIRE).with("Allow", "UPDATE"));
        ScriptedCallDialog bens = ben.dial(ben.chatCall(FIRE).with("Allow", "UPDATE"));

        s.a.crash();
        List.of(amys, bens).forEach(ScriptedCallDialog::hangUp);
        pass(40);
        s.a.start();
        s.settle();

        assertThat(participants(FIRE)).containsExactly(ANN);
        assertThat(anns.received).extracting(SipRequest::method).containsExactly("UPDATE");
    }

    @Test
    void clientsOfACallThatItsOwnerEndedMeanwhileGetBye() {
        groupCall(ServerLayout.TWO_SERVERS, ALL);

        s.b.crash();
        pass(70);
        s.b.start();
        s.settle();

        assertThat(dialogs()).allMatch(callDialog -> callDialog.got("BYE").size() == 1);
        assertThat(callTables()).isEmpty();
    }

    @Test
    void anEmergencyThatBeganJustBeforeACrashStillStopsTheLongestDuration() {
        groupCall(ServerLayout.ONE_SERVER, LASTING + ", maximum-duration: 60s");
        ScriptedCallDialog bens = ben.dialogs.get(0);
        bens.postReinvite(bens.offer(ScriptedCallClient.EMERGENCY));
        s.pass(Duration.ofMillis(20));

        s.a.restart();
        pass(70);

        assertThat(dialogs()).allMatch(ScriptedCallDialog::up);
    }
}
