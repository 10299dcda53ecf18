package org.callsign.scenarios.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.callsign.alias.AliasFunction;
import org.callsign.call.CallService;
import org.callsign.conference.ConferenceFunction;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.junit.jupiter.api.Test;

/** Requests that reach a server which listens, but has not all its features yet. */
class StartupBufferTest {
    private static final String CHIEF = "sip:chief@a.org";

    private final Scenario s = new Scenario(ServerLayout.ONE_SERVER, """
            users: [{id: "sip:ann@a.org"}]
            aliases: [{id: "sip:chief@a.org", users: ["sip:ann@a.org"]}]
            """);
    private final ScriptedClient ann = s.logOn("sip:ann@a.org");

    private void restartWithout(Class<?>... late) {
        s.a.crash();
        s.a.startWithout(late);
    }

    private void start(Class<?> feature) {
        s.a.start(feature);
        s.settle();
    }

    @Test
    void aRequestWaitsForItsFeatureAndThoseThatItMayNeed() {
        restartWithout(AliasFunction.class, CallService.class);

        SentRequest activation = ann.activate(CHIEF);
        start(AliasFunction.class);
        assertThat(activation.answered()).isFalse();
        start(CallService.class);

        assertThat(activation.outcome()).isEqualTo("200");
    }

    @Test
    void aCancelKeepsItsPlaceBehindItsInvite() {
        restartWithout(CallService.class);
        SentRequest invite = ann.send(ann.request("INVITE"));
        SentRequest cancel = ann.postCancel(invite);
        s.settle();
        assertThat(invite.responses).isEmpty();
        assertThat(cancel.responses).isEmpty();
        cancel.then(response -> assertThat(invite.responses).isNotEmpty());

        start(CallService.class);

        assertThat(cancel.answered()).isTrue();
    }

    @Test
    void onlyItsOwnRequestsWaitForTheConferenceFunction() {
        restartWithout(ConferenceFunction.class);

        SentRequest subscription = ann.send(ann.event("SUBSCRIBE", "conference"));

        assertThat(ann.activate(CHIEF).outcome()).isEqualTo("200");
        assertThat(subscription.answered()).isFalse();
        s.pass(Duration.ofSeconds(10));
        assertThat(subscription.outcome()).isEqualTo("489");
    }

    @Test
    void aFeatureThatHasNotComeInTenSecondsCountsAsStopped() {
        restartWithout(AliasFunction.class);

        SentRequest activation = ann.activate(CHIEF);
        SentRequest registration = ann.send(ann.register(60));
        s.pass(Duration.ofSeconds(9));
        assertThat(activation.answered()).isFalse();
        s.pass(Duration.ofSeconds(1));

        assertThat(activation.outcome()).isEqualTo("503");
        assertThat(registration.outcome()).isEqualTo("200");
    }
}
