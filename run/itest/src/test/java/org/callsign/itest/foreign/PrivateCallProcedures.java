package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.itest.foreign.ForeignBody.callingUser;
import static org.callsign.itest.foreign.ForeignBody.draftInfo;
import static org.callsign.itest.foreign.ForeignBody.filter;
import static org.callsign.itest.foreign.ForeignBody.info;
import static org.callsign.itest.foreign.ForeignBody.plain;
import static org.callsign.itest.foreign.ForeignBody.presence;
import static org.callsign.itest.foreign.ForeignBody.recipients;
import static org.callsign.itest.foreign.ForeignBody.target;
import static org.callsign.itest.foreign.ForeignBody.tuple;
import static org.callsign.itest.foreign.ForeignBody.uri;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** 11.1.1.4.2 with Callsign as the controlling function, and then with the peer as that. */
abstract class PrivateCallProcedures extends ForeignProcedures {
    private static final String TO_ALIAS = plain("call-to-functional-alias-ind", "true");

    PrivateCallProcedures(ForeignNetwork network) {
        super(network);
    }

    @Test
    void aPeersUserCallsOneOfOursWithTheInfoAsFirstDrafted() {
        logOn(ann);
        ForeignBody info = draftInfo(sessionType("private"), plain("mcptt-calling-user-id", sam));
        ForeignDialog caller = fromParticipating(NORTH_CF).send("INVITE", CALL, peer.sdp(), info, recipients(ann));
        ForeignDialog callee = core.accept("INVITE", ann).respond(180, "");
        assertThat(callee.initial().info("mcptt-calling-user-id")).isEqualTo(sam);
        assertThat(caller.response().status()).isEqualTo(180);

        callee.answer(core.sdp());
        ForeignMessage answer = caller.expect("200");
        assertThat(answer.header("Contact")).contains(";gr", "isfocus");
        assertThat(answer.body()).contains("m=audio", "AMR-WB/16000", "udp MCPTT");
        caller.succeed("BYE", "");
        callee.next("BYE");
    }

    /** Steps 1, 3 to 6 and 8. */
    @Test
    void aFaultyCallIsRefused() {
        ForeignBody info = info(sessionType("private"), callingUser(sam));
        ForeignBody video = new ForeignBody(
                "application/sdp", peer.sdp().text().replace("audio", "video").replace("AMR-WB/16000/1", "H264/90000"));
        fromParticipating(NORTH_CF).send("INVITE", CALL, peer.sdp(), info).expect("403/145");
        fromParticipating(NORTH_CF)
                .send("INVITE", CALL, peer.sdp(), info, recipients(ann, ben))
                .expect("403/145");
        fromParticipating(NORTH_CF)
                .send("INVITE", CALL, video, info, recipients(ann))
                .expect("488");
        fromParticipating("sip:unallocated@north.example")
                .send("INVITE", CALL, peer.sdp(), info, recipients(ann))
                .expect("404");
        ForeignBody both = draftInfo(
                sessionType("private"),
                plain("mcptt-calling-user-id", sam),
                plain("emergency-ind", "true"),
                plain("imminentperil-ind", "true"));
        fromParticipating(NORTH_CF)
                .send("INVITE", CALL, peer.sdp(), both, recipients(ann))
                .expect("403/150");
        fromParticipating(NORTH_CF)
                .send("INVITE", CALL + "Resource-Priority: mcpttp.15", peer.sdp(), info, recipients(ann))
                .expect("403");
    }

    /** Step 12 for an alias of Callsign's, in an emergency, and the caller's BYE when the keys do not fit. */
    @Test
    void aPeersUserCallsOurAlias() {
        logOn(ann);
        ForeignDialog holders = fromParticipating(NORTH_CF)
                .succeed("SUBSCRIBE", PRESENCE + MAX, info(target(chief)), filter("fa", tuple(chief)));
        publishAsClient(ann, "fa", MAX, "<fa:functionalAlias functionalAliasID='" + chief + "'/>");
        holders.notified(notify -> notify.select("//fa:functionalAlias/@user").contains(ann));

        ForeignBody info = draftInfo(
                sessionType("first-to-answer"),
                plain("mcptt-calling-user-id", sam),
                plain("emergency-ind", "true"),
                plain("alert-ind", "false"),
                TO_ALIAS);
        ForeignDialog caller = fromParticipating(NORTH_CF)
                .send("INVITE", CALL + "Resource-Priority: mcpttp.15", peer.sdp(), info, recipients(chief));
        ForeignDialog callee = core.accept("INVITE", ann).answer(core.sdp());
        assertThat(callee.initial().info("emergency-ind")).isEqualTo("true");
        assertThat(callee.initial().header("Resource-Priority")).isEqualTo("mcpttp.15");
        assertThat(caller.expect("200").info("mcptt-called-party-id")).isEqualTo(ann);

        String reason = "authentication of the MIKEY-SAKE I_MESSAGE failed";
        caller.succeed("BYE", "", draftInfo(plain("release-reason", reason)));
        assertThat(callee.next("BYE").info("release-reason")).isEqualTo(reason);
    }

    /** Step 12 with 9A.2.2.2.8, and the clearing of the other legs. */
    @Test
    void aCallToThePeersAliasRingsItsHoldersAndTheFirstToAnswerHasIt() {
        ForeignDialog caller = callPilot(sam, sue);
        ForeignDialog sams = peer.accept("INVITE", sam).respond(180, "");
        ForeignDialog sues = peer.accept("INVITE", sue).respond(180, "");
        assertThat(sues.initial().requestUri()).isEqualTo(SOUTH_PF);
        assertThat(sues.initial().info("called-functional-alias-URI")).isEqualTo(pilot);
        assertThat(caller.response().status()).isEqualTo(183);

        sues.answer(peer.sdp());
        assertThat(caller.expect("200").info("mcptt-called-party-id")).isEqualTo(sue);
        sams.next("CANCEL");
        sams.respond(487, "").next("ACK");
        sues.succeed("BYE", "");
        caller.next("BYE");
    }

    @Test
    void aHolderWhoseAnswerCrossesTheCancelIsToldThatItWasNotSelected() {
        ForeignDialog caller = callPilot(sam, sue);
        ForeignDialog sams = peer.accept("INVITE", sam).respond(180, "");
        peer.accept("INVITE", sue).answer(peer.sdp());
        caller.expect("200");
        sams.next("CANCEL");
        assertThat(sams.answer(peer.sdp()).next("BYE").info("release-reason")).isEqualTo("not selected for call");
    }

    @Test
    void aCallToAnAliasThatNobodyHoldsIsRefused() {
        callPilot().expect("403/145");
    }

    /** "Any other SIP response that does not contain SDP, including any MIME bodies". */
    @ParameterizedTest
    @ValueSource(ints = {181, 182, 183, 302, 486})
    void anyOtherResponseIsForwardedWithItsBody(int status) {
        ForeignDialog caller = callSam();
        peer.accept("INVITE", sam).respond(status, "", info(uri("mcptt-called-party-id", sue)));
        ForeignMessage forwarded = caller.response();
        assertThat(forwarded.status()).isEqualTo(status);
        assertThat(forwarded.info("mcptt-called-party-id")).isEqualTo(sue);
    }

    /** RFC 3261 18.1.1. The site gives the peer a UDP address. */
    @Test
    void aLargeInviteComesByTcp() {
        callSam();
        ForeignMessage invite = peer.accept("INVITE", sam).respond(486, "").initial();
        assertThat(invite.toString()).hasSizeGreaterThan(1300);
        assertThat(invite.transport()).isEqualTo("TCP");
        assertThat(invite.header("Via")).startsWith("SIP/2.0/TCP ");
    }

    /** 11.1.1.3.2. The asserted identity has two values, as RFC 3325 9.1 allows. */
    @Test
    void thePeersControllingFunctionInvitesOurUserAndClearsTheLeg() {
        logOn(ann);
        ForeignDialog focus = fromControlling(NORTH_PF)
                .asFocus()
                .send(
                        "INVITE",
                        CALL + "P-Asserted-Identity: <tel:+15550100>\nPriv-Answer-Mode: Manual",
                        peer.sdp(),
                        info(sessionType("first-to-answer"), target(ann), callingUser(sam)));
        ForeignDialog callee = core.accept("INVITE", ann).respond(180, "");
        assertThat(callee.remoteTarget()).contains(";gr").isNotEqualTo(focus.session());
        assertThat(focus.response().status()).isEqualTo(180);
        callee.answer(core.sdp());
        focus.expect("200");

        focus.succeed("BYE", "", info("<anyExt>" + plain("release-reason", "not selected for call") + "</anyExt>"));
        assertThat(callee.next("BYE").info("release-reason")).isEqualTo("not selected for call");
    }

    private ForeignDialog callSam() {
        logOn(ann);
        return fromClient(ann, NORTH_PF)
                .send("INVITE", CALL, core.sdp(), info(sessionType("private")), recipients(sam));
    }

    private ForeignDialog callPilot(String... holders) {
        logOn(ann);
        ForeignDialog caller = fromClient(ann, NORTH_PF)
                .send("INVITE", CALL, core.sdp(), info(sessionType("first-to-answer"), TO_ALIAS), recipients(pilot));
        ForeignDialog resolution = peer.accept("SUBSCRIBE", pilot).respond(200, "Expires: 0");
        assertPresenceRequest(resolution.initial(), "0");
        assertThat(resolution.initial().header("Accept")).contains("application/pidf+xml");
        assertThat(resolution.initial().select("//filter:include")).containsExactly(tuple(pilot));
        resolution.succeed("NOTIFY", "o: presence\nSubscription-State: pending;expires=0");
        List<String> listed = Stream.of(holders)
                .map(user -> "<fa:functionalAlias user='" + user + "'" + EXPIRES + "/>")
                .toList();
        resolution.succeed(
                "NOTIFY", "o: presence\n" + ENDED, presence("fa", pilot, pilot, String.join("", listed), ""));
        return caller;
    }
}
