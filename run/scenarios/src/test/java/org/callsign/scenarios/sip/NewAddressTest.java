package org.callsign.scenarios.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.function.Supplier;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.scenarios.call.ScriptedCallDialog;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** A client has a new port, and has not registered from it yet. */
class NewAddressTest {
    private static final String ANN = "sip:ann@a.org";
    private static final String AMY = "sip:amy@a.org";
    private static final String FIRE = "sip:fire@a.org";

    private final Scenario s = new Scenario(ServerLayout.ONE_SERVER, """
            users: [{id: sip:ann@a.org, password: secret}, {id: sip:amy@a.org, password: other}]
            groups: [{id: sip:fire@a.org, members: [sip:ann@a.org, sip:amy@a.org]}]
            """);
    private final ScriptedCallClient ann = new ScriptedCallClient(s.logOn(ANN)).affiliated(FIRE);
    private final ScriptedCallClient amy =
            new ScriptedCallClient(s.logOn(AMY)).affiliated(FIRE).answersAtOnce();
    private final ScriptedClient moved = s.phone(ANN, false);

    /** Sends a request from the new address, and gives the outcome of the next one, which answers the challenge. */
    private String withDigest(Supplier<SipRequest> next, String user, String password) {
        SentRequest challenged = moved.send(next.get());
        assertThat(challenged.outcome()).isEqualTo("401");
        String nonce = challenged.header("WWW-Authenticate").replaceAll(".*nonce=\"([^\"]*)\".*", "$1");
        return moved.send(RequestValidatorTest.signed(next.get(), nonce, "MD5", user, password, "00000001"))
                .outcome();
    }

    @Test
    void itsUserAloneCanEndItsCall() {
        ScriptedCallDialog call = ann.dial(ann.groupCall(FIRE));
        ScriptedCallDialog amys = amy.invited();

        assertThat(withDigest(() -> call.request("BYE"), "amy", "other")).isEqualTo("403");
        assertThat(amys.up()).isTrue();
        assertThat(withDigest(() -> call.request("BYE"), "ann", "secret")).isEqualTo("200");
        assertThat(amys.up()).isFalse();
    }

    @Test
    void aRequestWithinItsCallBringsTheCallToTheNewAddress() {
        ScriptedCallDialog call = ann.dial(ann.groupCall(FIRE));

        assertThat(withDigest(() -> call.request("UPDATE"), "ann", "secret")).isEqualTo("200");
        amy.invited().hangUp();

        assertThat(moved.next("BYE").request.callId()).isEqualTo(call.dialled.request.callId());
    }

    @Test
    void aRefreshBringsItsSubscriptionToTheNewAddress() {
        ScriptedSubscription subscription = ann.phone().watchAffiliations();

        assertThat(withDigest(() -> subscription.again(Expires.MAX), "ann", "secret"))
                .isEqualTo("200");
        s.pass(Duration.ofSeconds(5));

        assertThat(moved.next("NOTIFY").request.callId()).isEqualTo(subscription.exchange.request.callId());
    }
}
