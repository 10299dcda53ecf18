package org.callsign.scenarios.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.scenarios.call.ScriptedCallDialog;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/**
 * Ways to act as someone else in a call. {@link RequestValidatorTest} covers the attempts that are rejected before any
 * feature sees them.
 */
class ImpersonationTest {
    private static final String FIRE = "sip:fire@a.org";

    private final Scenario s = new Scenario(ServerLayout.SCRIPTED_PEER, """
            users: [{id: sip:ann@a.org}, {id: sip:amy@a.org}, {id: sip:eve@a.org}]
            groups: [{id: sip:fire@a.org, members: [sip:ann@a.org, sip:amy@a.org, sip:ben@b.org]}]
            """);
    private final ScriptedCallClient ann = new ScriptedCallClient(s.logOn("sip:ann@a.org")).affiliated(FIRE);
    private final ScriptedCallClient amy =
            new ScriptedCallClient(s.logOn("sip:amy@a.org")).affiliated(FIRE).answersAtOnce();
    private final ScriptedCallClient eve = new ScriptedCallClient(s.logOn("sip:eve@a.org"));
    private final McpttInfo asAnn = McpttInfo.EMPTY.with(McpttInfo.CALLING_USER_ID, ann.user());

    @Test
    void aClientThatNamesAnotherCallerIsStillItself() {
        SipRequest forged = eve.groupCall(FIRE, asAnn).with("From", "<sip:ann@a.org>;tag=1");

        assertThat(eve.dial(forged).outcome()).startsWith("403");
        assertThat(amy.wasInvited()).isFalse();
    }

    @Test
    void neitherAClientBehindACoreNorAPeerCanCallTheControllingFunctionForOurUser() {
        SipRequest forged = eve.rejoin(s.a.site().controlling(), eve.groupCall(FIRE, asAnn));
        SipRequest fromPeer = s.peer.request("INVITE", forged.uri())
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .with(forged.body());

        assertThat(eve.dial(forged).outcome()).isEqualTo("403");
        assertThat(s.peer.send(fromPeer).outcome()).startsWith("403");
        assertThat(amy.wasInvited()).isFalse();
    }

    @Test
    void aThirdPartyWhoKnowsTheDialogCannotEndOrChangeTheCall() {
        ScriptedCallDialog call = ann.dial(ann.groupCall(FIRE));

        assertThat(eve.agent.send(call.request("BYE")).outcome()).isEqualTo("481");
        assertThat(eve.agent.send(call.offer(ScriptedCallClient.EMERGENCY)).outcome())
                .isEqualTo("481");
        assertThat(call.hangUp().outcome()).isEqualTo("200");
    }

    @Test
    void aSessionIdentityGivesAnOutsiderNeitherTheCallNorItsRoster() {
        ScriptedCallDialog call = ann.dial(ann.groupCall(FIRE));
        Function<ScriptedCallClient, ScriptedSubscription> roster = radio -> radio.agent.watch(radio.agent
                .request("SUBSCRIBE", call.session())
                .plus(McpttHeaders.ACCEPT_ICSI)
                .with("Event", "conference")
                .with("Expires", ScriptedClient.MAX)
                .with(Body.of(radio.phone().info(FIRE))));

        assertThat(eve.dial(eve.rejoin(call.session(), eve.groupCall(FIRE, asAnn)))
                        .outcome())
                .startsWith("403");
        assertThat(roster.apply(eve).outcome()).matches("40[34].*");
        assertThat(eve.agent.received).isEmpty();
        assertThat(roster.apply(ann).outcome()).isEqualTo("200");
    }
}
