package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.itest.foreign.ForeignBody.callingGroup;
import static org.callsign.itest.foreign.ForeignBody.callingUser;
import static org.callsign.itest.foreign.ForeignBody.connected;
import static org.callsign.itest.foreign.ForeignBody.deleted;
import static org.callsign.itest.foreign.ForeignBody.draftInfo;
import static org.callsign.itest.foreign.ForeignBody.info;
import static org.callsign.itest.foreign.ForeignBody.plain;
import static org.callsign.itest.foreign.ForeignBody.roster;
import static org.callsign.itest.foreign.ForeignBody.target;
import static org.callsign.itest.foreign.ForeignBody.uri;

import org.junit.jupiter.api.Test;

/** Session identities (4.5) and the roster (10.1.3) between a participating and a controlling function. */
abstract class GroupCallProcedures extends ForeignProcedures {
    GroupCallProcedures(ForeignNetwork network) {
        super(network);
    }

    /** 10.1.3.4.1, 10.1.3.4.2 and 6.3.3.4. */
    @Test
    void theControllingFunctionReportsWhoComesAndGoesWithTheirAliases() {
        ForeignDialog sams = callJoint();
        ForeignDialog sues = peer.accept("INVITE", sue).answer(peer.sdp());
        sams.expect("200");
        assertThat(sams.remoteTarget()).contains(";gr").doesNotContain("joint", "sam");

        ForeignRoster roster = new ForeignRoster(subscribeAtPeer(sues.remoteTarget(), sue, "200"));
        ForeignMessage notify = roster.await(sam + " as " + pilot, sue);
        assertThat(notify.uri("P-Asserted-Identity")).isEqualTo(NORTH_CF);
        assertThat(notify.header("Event")).isEqualTo("conference");
        assertThat(notify.header("Expires")).isEqualTo("3600");
        assertThat(notify.header("P-Preferred-Service")).isEqualTo(ICSI);
        assertThat(notify.info("mcptt-calling-group-id")).isEqualTo(joint);
        assertThat(notify.info("mcptt-request-uri")).isEqualTo(sue);
        assertThat(notify.select("/conf:conference-info/@entity")).containsExactly(joint);
        assertThat(notify.select("//conf:user/conf:endpoint/@entity")).hasSize(2);

        askToAffiliate(ann, joint);
        core.accept("INVITE", ann).answer(core.sdp());
        roster.await(sam + " as " + pilot, sue, ann);
        sams.succeed("BYE", "");
        roster.await(sue, ann);
        ForeignBody rejoin = info(sessionType("prearranged"), target(joint), callingUser(sam), clientId(sam));
        fromParticipating(sams.remoteTarget()).succeed("INVITE", CALL, peer.sdp(), rejoin);
        roster.await(sam, sue, ann);
    }

    /** 10.1.3.3 step 6: the peer stays in the path as a proxy, so the identity and the Contact are its client's. */
    @Test
    void theControllingFunctionNotifiesAlongTheRecordedRoute() {
        ForeignDialog sams = callJoint();
        peer.accept("INVITE", sue).answer(peer.sdp());
        sams.expect("200");

        String route = "<sip:" + peer.address(peer.ports().listening()) + ";lr>";
        ForeignDialog client = new ForeignDialog(peer, sam, sams.remoteTarget())
                .send(
                        "SUBSCRIBE",
                        SERVICE + CONFERENCE + "0\nRecord-Route: " + route,
                        info(target(joint), callingUser(sam)));
        assertThat(client.expect("200").header("Record-Route")).isEqualTo(route);
        ForeignMessage notify = client.next("NOTIFY");
        assertThat(notify.requestUri()).isEqualTo(client.session());
        assertThat(notify.header("Route")).isEqualTo(route);
        assertThat(notify.port()).isEqualTo(peer.ports().listening());
        assertThat(notify.header("Subscription-State")).startsWith("terminated");
        assertThat(notify.select("//conf:user/@entity")).containsExactlyInAnyOrder(sam, sue);
    }

    @Test
    void theControllingFunctionRefusesAnOutsiderAndAnUnknownSession() {
        ForeignDialog sams = callJoint();
        peer.accept("INVITE", sue).answer(peer.sdp());
        sams.expect("200");
        subscribeAtPeer(sams.remoteTarget(), south("stranger"), "403/138");
        subscribeAtPeer(sams.remoteTarget().replace(";gr=", ";gr=0"), sam, "404/137");
    }

    /** 10.1.3.4.1 step 1, for a call whose indicator has the form that F.1.2 first gave it. */
    @Test
    void aBroadcastCallHasNoRoster() {
        publishAffiliation(sam, MAX);
        publishAffiliation(sue, MAX);
        ForeignBody info = draftInfo(
                sessionType("prearranged"),
                plain("mcptt-request-uri", joint),
                plain("mcptt-calling-user-id", sam),
                plain("broadcast-ind", "1"));
        ForeignDialog sams = fromParticipating(NORTH_CF).send("INVITE", CALL, peer.sdp(), info);
        ForeignDialog sues = peer.accept("INVITE", sue).answer(peer.sdp());
        assertThat(sues.initial().info("broadcast-ind")).isEqualTo("true");
        sams.expect("200");
        subscribeAtPeer(sues.remoteTarget(), sue, "480/105");
    }

    /** 4.5 and 10.1.3.3. */
    @Test
    void theParticipatingFunctionMapsTheSessionIdentityAndCopiesTheRoster() {
        logOn(ann);
        ForeignDialog anns = fromClient(ann, NORTH_PF).send("INVITE", CALL, core.sdp(), callInfo(ann));
        ForeignDialog focus = peer.accept("INVITE", harbour).asFocus().answer(peer.sdp());
        anns.expect("200");
        assertThat(anns.remoteTarget()).contains(";gr").isNotEqualTo(focus.session());

        ForeignDialog client = subscribeAsClient(ann, anns);
        ForeignDialog notifier = acceptSubscription(ann, focus);
        client.expect("200");
        assertThat(client.remoteTarget()).isEqualTo(anns.remoteTarget());

        ForeignRoster roster = new ForeignRoster(client);
        notifyAnn(notifier, roster(harbour, "full", 41, connected(ann), connected(sam, pilot)));
        ForeignMessage copy = roster.await(ann, sam + " as " + pilot);
        assertThat(copy.select("//conf:user/conf:display-text")).containsExactly("Crew of " + ann, "Crew of " + sam);
        assertThat(copy.select("//conf:conference-state/conf:active")).containsExactly("true");
        notifyAnn(notifier, roster(harbour, "partial", 42, deleted(sam), connected(sue)));
        roster.await(ann, sue);

        client.send("SUBSCRIBE", "o: conference\nExpires: 0");
        assertThat(notifier.next("SUBSCRIBE").header("Expires")).isEqualTo("0");
    }

    @Test
    void theParticipatingFunctionCopiesARefusal() {
        logOn(ann);
        ForeignDialog anns = invite(ann).client();
        ForeignDialog client = subscribeAsClient(ann, anns);
        peer.accept("SUBSCRIBE", harbour)
                .respond(403, "Warning: 399 south.example \"138 subscription of conference events not allowed\"");
        client.expect("403/138");
    }

    /** Nothing makes a focus give two clients one session identity, and 6.3.4.1.2 has it make one for each. */
    @Test
    void eachInvitedClientKeepsTheSessionIdentityThatItWasGiven() {
        logOn(ann);
        logOn(ben);
        Invitation anns = invite(ann);
        Invitation bens = invite(ben);
        subscribeAsClient(ann, anns.client());
        acceptSubscription(ann, anns.focus());
        subscribeAsClient(ben, bens.client());
        acceptSubscription(ben, bens.focus());

        anns.client().succeed("BYE", "");
        anns.focus().next("BYE");
        ForeignDialog rejoined =
                fromClient(ann, anns.client().remoteTarget()).send("INVITE", CALL, core.sdp(), callInfo(ann));
        ForeignDialog focus = peer.accept("INVITE", harbour).asFocus().answer(peer.sdp());
        assertThat(focus.initial().requestUri()).isEqualTo(anns.focus().session());
        rejoined.expect("200");
    }

    private record Invitation(ForeignDialog focus, ForeignDialog client) {}

    private Invitation invite(String user) {
        ForeignBody info = info(sessionType("prearranged"), target(user), callingUser(sam), callingGroup(harbour));
        ForeignDialog focus =
                fromControlling(NORTH_PF).asFocus().withPublicGruu().send("INVITE", CALL, peer.sdp(), info);
        ForeignDialog client = core.accept("INVITE", user).respond(200, "", core.sdp());
        focus.expect("200");
        client.next("ACK");
        return new Invitation(focus, client);
    }

    private ForeignDialog callJoint() {
        publishAffiliation(sam, MAX);
        publishAffiliation(sue, MAX);
        String alias = "<anyExt>" + uri("functional-alias-URI", pilot) + "</anyExt>";
        ForeignBody info = info(sessionType("prearranged"), target(joint), callingUser(sam), clientId(sam), alias);
        return fromParticipating(NORTH_CF).send("INVITE", CALL, peer.sdp(), info);
    }

    private ForeignBody callInfo(String user) {
        return info(sessionType("prearranged"), target(harbour), clientId(user));
    }

    private ForeignDialog subscribeAtPeer(String session, String user, String outcome) {
        ForeignDialog subscription = fromParticipating(session)
                .send("SUBSCRIBE", SERVICE + CONFERENCE + MAX, info(target(joint), callingUser(user)));
        subscription.expect(outcome);
        return subscription;
    }

    private ForeignDialog subscribeAsClient(String user, ForeignDialog call) {
        return fromClient(user, call.remoteTarget())
                .send("SUBSCRIBE", SERVICE + CONFERENCE + MAX, info(target(harbour)));
    }

    private ForeignDialog acceptSubscription(String user, ForeignDialog call) {
        ForeignDialog notifier = peer.accept("SUBSCRIBE", harbour).respond(200, "Expires: " + MAX);
        assertThat(notifier.initial().requestUri()).isEqualTo(call.session());
        assertThat(notifier.initial().header("Event")).isEqualTo("conference");
        assertThat(notifier.initial().info("mcptt-calling-user-id")).isEqualTo(user);
        return notifier;
    }

    private void notifyAnn(ForeignDialog notifier, ForeignBody roster) {
        notifier.succeed("NOTIFY", ROSTER_NOTIFY, roster, info(target(ann), callingGroup(harbour)));
    }
}
