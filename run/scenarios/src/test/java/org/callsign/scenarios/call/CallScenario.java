package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ALERT_IND;
import static org.callsign.codec.McpttInfo.ALERT_IND_RCVD;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND;
import static org.callsign.codec.McpttInfo.EMERGENCY_IND_RCVD;
import static org.callsign.codec.McpttInfo.IMMINENT_PERIL_IND;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.view.CallView;
import org.callsign.call.CallService;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.SpeechStream;
import org.callsign.kernel.Faults;
import org.callsign.media.internal.MediaEngine;
import org.callsign.ports.media.Media;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSipAgent;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.AfterEach;

/** What the call tests share: a site, radios on it, and the demand that nothing is left when all have hung up. */
abstract class CallScenario {
    static final String ANN = "sip:ann@a.org";
    static final String AMY = "sip:amy@a.org";
    static final String BEN = "sip:ben@b.org";
    static final String BOB = "sip:bob@b.org";
    static final String CHIEF = "sip:chief@b.org";
    static final String MEDIC = "sip:medic@a.org";
    static final SpeechStream.Format PCMU = SpeechStream.Format.of(0, "PCMU/8000");

    Scenario s;
    ScriptedCallClient ann;
    ScriptedCallClient amy;
    ScriptedCallClient ben;
    ScriptedCallClient bob;
    final List<ScriptedCallClient> radios = new ArrayList<>();

    /**
     * The site file's entries. Each change is an ID and more keys for it, such as {@code ANN + ", deny: private-call"}.
     */
    static String site(String more, String... changes) {
        String entries = """
                users:
                  - {id: sip:ann@a.org}
                  - {id: sip:amy@a.org}
                  - {id: sip:ben@b.org}
                  - {id: sip:bob@b.org}
                aliases:
                  - {id: sip:chief@b.org, users: [sip:amy@a.org, sip:ben@b.org, sip:bob@b.org]}
                  - {id: sip:medic@a.org, users: [sip:ann@a.org]}
                """ + more + "\n";
        for (String change : changes) {
            String entry = "{id: " + change.substring(0, change.indexOf(','));
            assertThat(entries).contains("- " + entry);
            entries = entries.replace("- " + entry, "- {id: " + change);
        }
        return entries;
    }

    void logOn(ServerLayout layout, String entries) {
        s = new Scenario(layout, entries);
        ann = radio(ANN);
        amy = radio(AMY);
        if (layout != ServerLayout.SCRIPTED_PEER) {
            ben = radio(BEN);
            bob = radio(BOB);
        }
    }

    ScriptedCallClient radio(String user) {
        return radio(s.logOn(user));
    }

    ScriptedCallClient radio(ScriptedSipAgent agent) {
        ScriptedCallClient radio = new ScriptedCallClient(agent);
        radios.add(radio);
        return radio;
    }

    void pass(int seconds) {
        s.pass(Duration.ofSeconds(seconds));
    }

    List<ScriptedCallDialog> dialogs() {
        return radios.stream().flatMap(radio -> radio.dialogs.stream()).toList();
    }

    /** The tables in which some call has rows. */
    List<String> callTables() {
        return s.servers().stream()
                .flatMap(server -> server.disk.tables().keySet().stream())
                .filter(table -> table.contains("call"))
                .toList();
    }

    /** The causes for which a server has refused or dropped calls since it started. */
    static List<String> causesOfFaults(SimulatedServer server) {
        return server.loop().faults().refusals().stream()
                .filter(count -> count.part().equals("call"))
                .map(Faults.Count::cause)
                .toList();
    }

    static int ports(SimulatedServer server) {
        return server.service(Media.class).counters().portsInUse();
    }

    static List<String> indicators(SipMessage message) {
        return indicators(message.info());
    }

    /** Such as {@code emergency-ind=true}, for those that are there. */
    static List<String> indicators(McpttInfo info) {
        return Stream.of(EMERGENCY_IND, ALERT_IND, IMMINENT_PERIL_IND, ALERT_IND_RCVD, EMERGENCY_IND_RCVD)
                .filter(info::has)
                .map(key -> key + "=" + info.is(key))
                .toList();
    }

    static String header(SipMessage message, String name) {
        return String.join(", ", message.headers().lines(name));
    }

    @AfterEach
    void nothingIsLeftOnceAllHaveHungUp() {
        if (s == null) {
            return;
        }
        s.world.network.blocked = sent -> false;
        for (ScriptedCallClient radio : radios) {
            radio.dialogs.stream()
                    .filter(ScriptedCallDialog::ringing)
                    .forEach(callDialog -> callDialog.post(SipResponse.of(486)));
        }
        s.settle();
        radios.forEach(radio -> radio.dialogs.stream()
                .filter(ScriptedCallDialog::up)
                .forEach(callDialog -> callDialog.postBye(Body.EMPTY)));
        pass(40);
        for (SimulatedServer server : s.servers()) {
            assertThat(server.service(CallView.class).calls()).as("calls").isEmpty();
            assertThat(server.ask(CallService.class, CallService::dialogCount))
                    .as("dialogs")
                    .isZero();
            assertThat(ports(server)).as("ports").isZero();
            assertThat(((MediaEngine) server.service(Media.class)).sessionCount())
                    .as("media sessions")
                    .isZero();
        }
        assertThat(callTables()).as("stored rows").isEmpty();
    }
}
