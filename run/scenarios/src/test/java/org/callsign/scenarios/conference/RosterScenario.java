package org.callsign.scenarios.conference;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSipAgent;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.call.ScriptedCallClient;
import org.callsign.scenarios.call.ScriptedCallDialog;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.AfterEach;

/** What the roster tests share: a site, radios in a call, and the demand that no subscription outlives its call. */
abstract class RosterScenario {
    static final String ANN = "sip:ann@a.org";
    static final String AMY = "sip:amy@a.org";
    static final String BEN = "sip:ben@b.org";
    static final String BOB = "sip:bob@b.org";
    static final String CHIEF = "sip:chief@b.org";
    static final String MEDIC = "sip:medic@a.org";

    /** A chat group. With two servers, Ann and Amy reach it through their own. */
    static final String TALK = "sip:talk@b.org";

    static final String FIRE = "sip:fire@b.org";
    static final String POLICE = "sip:police@a.org";

    static final String SITE = """
            users: [{id: sip:ann@a.org}, {id: sip:amy@a.org}, {id: sip:ben@b.org}, {id: sip:bob@b.org}]
            aliases:
              - {id: sip:chief@b.org, users: [sip:ann@a.org, sip:ben@b.org]}
              - {id: sip:medic@a.org, users: [sip:ann@a.org, sip:amy@a.org]}
            groups:
              - {id: sip:talk@b.org, type: chat, members: [sip:ann@a.org, sip:amy@a.org, sip:ben@b.org, sip:bob@b.org]}
              - {id: sip:fire@b.org, members: [sip:ann@a.org, sip:ben@b.org, sip:bob@b.org]}
              - {id: sip:police@a.org, members: [sip:ann@a.org, sip:amy@a.org]}
            """;

    final List<ScriptedCallClient> radios = new ArrayList<>();
    Scenario s;

    ScriptedCallClient radio(String user, String... groups) {
        ScriptedCallClient radio = new ScriptedCallClient(s.logOn(user));
        radios.add(radio);
        return groups.length == 0 ? radio : radio.affiliated(groups);
    }

    /** A new client of this user, in the chat group's call. */
    ScriptedCallClient talking(String user) {
        ScriptedCallClient radio = radio(user, TALK);
        assertThat(radio.dial(radio.chatCall(TALK)).outcome()).isEqualTo("200");
        return radio;
    }

    static ScriptedCallDialog callDialog(ScriptedCallClient radio) {
        return radio.dialogs.get(radio.dialogs.size() - 1);
    }

    /** TS 24.379 10.1.3.2. */
    static SipRequest subscribe(ScriptedSipAgent agent, Uri session, McpttInfo info) {
        return agent.request("SUBSCRIBE", session)
                .plus(McpttHeaders.ACCEPT_ICSI)
                .with("Event", "conference")
                .with("Accept", ConferenceInfo.MEDIA_TYPE)
                .with("Expires", ScriptedClient.MAX)
                .with(Body.of(info));
    }

    static SipRequest subscribe(ScriptedCallClient radio, String group) {
        return subscribe(radio.agent, callDialog(radio).session(), about(group));
    }

    static McpttInfo about(String group) {
        return McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, Uri.of(group));
    }

    static ScriptedSubscription watch(ScriptedCallClient radio, String group) {
        return radio.agent.watch(subscribe(radio, group));
    }

    static ScriptedSubscription fetch(ScriptedCallClient radio, String group) {
        return radio.agent.watch(subscribe(radio, group).with("Expires", "0"));
    }

    static List<ConferenceInfo> documents(ScriptedSubscription subscription) {
        return subscription.notifies().stream()
                .flatMap(notify -> notify.part(ConferenceInfo.class).stream())
                .toList();
    }

    /** What a subscriber knows after all its NOTIFYs, such as {@code sip:ann@a.org as sip:chief@b.org}. */
    static List<String> roster(ScriptedSubscription subscription) {
        ConferenceInfo known = null;
        for (ConferenceInfo next : documents(subscription)) {
            if (next.state() == ConferenceInfo.State.PARTIAL) {
                assertThat(next.version())
                        .as("the version of a partial document")
                        .isEqualTo(known.version() + 1);
            }
            known = known == null ? next : known.apply(next);
        }
        assertThat(known).as("a roster").isNotNull();
        return known.users().stream()
                .map(user ->
                        user.id() + user.alias().map(alias -> " as " + alias).orElse(""))
                .toList();
    }

    static String header(SipMessage message, String name) {
        return String.join(", ", message.headers().lines(name));
    }

    List<SipRequest> subscribesBetweenServers() {
        return s.betweenServers("SUBSCRIBE").stream()
                .filter(request -> request.event().equals("conference"))
                .toList();
    }

    List<String> storedSubscriptions() {
        return s.servers().stream()
                .flatMap(server -> server.disk.tables().keySet().stream())
                .filter(table -> table.startsWith("roster"))
                .toList();
    }

    void pass(int seconds) {
        s.pass(Duration.ofSeconds(seconds));
    }

    @AfterEach
    void noSubscriptionOutlivesTheCalls() {
        s.world.network.blocked = sent -> false;
        s.servers().forEach(server -> server.disk.failing = false);
        radios.forEach(radio -> radio.dialogs.stream()
                .filter(ScriptedCallDialog::ringing)
                .forEach(callDialog -> callDialog.post(SipResponse.of(486))));
        s.settle();
        radios.forEach(radio -> radio.dialogs.stream()
                .filter(ScriptedCallDialog::up)
                .forEach(callDialog -> callDialog.postBye(Body.EMPTY)));
        pass(120);
        assertThat(storedSubscriptions()).isEmpty();
    }
}
