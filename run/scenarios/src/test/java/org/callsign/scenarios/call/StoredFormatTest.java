package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.view.AliasView;
import org.callsign.api.view.CallView;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Store;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.CallControl;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.scenarios.SimulatedStore;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.store.internal.SqliteFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Two peers' stores of format 1, which between them have rows of every table. Every later version must open them, so
 * they are never made again. {@code -Dfixture=FOLDER} makes the like for a new format.
 */
class StoredFormatTest {
    private static final String ANN = "sip:ann@a.org";
    private static final String AMY = "sip:amy@a.org";
    private static final String BEN = "sip:ben@b.org";
    private static final String BOB = "sip:bob@b.org";
    private static final String FIRE = "sip:fire@a.org";
    private static final String MEDICS = "sip:medics@b.org";
    private static final String TALK = "sip:talk@b.org";
    private static final String INCIDENT = "sip:incident@a.org";
    private static final String CHIEF = "sip:chief@b.org";
    private static final String DOCTOR = "sip:doctor@b.org";

    private static final List<String> RENEWED = List.of("roster-cross-subscriptions", "roster-subscriptions");

    private static final String SITE = """
            users:
              - {id: sip:ann@a.org, allow: [request-affiliated-groups, query-functional-alias-other-user]}
              - {id: sip:amy@a.org}
              - {id: sip:ben@b.org}
              - {id: sip:bob@b.org}
            aliases:
              - {id: sip:chief@b.org, users: [sip:ann@a.org]}
              - {id: sip:doctor@b.org, users: [sip:ben@b.org]}
            groups:
              - {id: sip:liaison@a.org, members: [sip:ben@b.org]}
              - {id: sip:fire@a.org, members: [sip:ann@a.org, sip:amy@a.org]}
              - {id: sip:medics@b.org, members: [sip:ben@b.org]}
              - {id: sip:incident@a.org, constituents: [sip:fire@a.org, sip:medics@b.org]}
              - {id: sip:talk@b.org, type: chat, members: [sip:ann@a.org, sip:bob@b.org]}
            """;

    @Test
    void aServerOpensFormatOneAndHasItsState() throws Exception {
        Scenario s = new Scenario(ServerLayout.TWO_SERVERS, SITE, 2);
        List<ScriptedCallClient> radios = Stream.of(ANN, AMY, BEN, BOB)
                .map(user -> new ScriptedCallClient(s.phone(user)))
                .toList();
        ScriptedCallClient ann = radios.get(0);
        s.servers().forEach(SimulatedServer::crash);
        for (SimulatedServer server : s.servers()) {
            List<Store.Write> rows = new ArrayList<>();
            new SqliteFile(Path.of(getClass()
                            .getResource("/format-1/" + fileOf(server))
                            .toURI()))
                    .copyTo(rows::add);
            server.disk.commit(rows);
        }
        List<String> stored = keys(s);

        s.servers().forEach(SimulatedServer::start);
        s.pass(Duration.ofSeconds(10));

        assertThat(keys(s)).as("the rows, of which none is dropped").isEqualTo(stored);
        assertThat(s.b.service(AliasView.class).holders(AliasId.of(CHIEF))).containsExactly(ann.user());
        assertThat(s.a.<Aliases, Map<UserId, AliasId>>ask(Aliases.class, aliases -> aliases.boundTo(GroupId.of(FIRE))))
                .containsEntry(ann.user(), AliasId.of(CHIEF));
        assertThat(s.b.ask(CallControl.class, CallControl::emergencies))
                .containsEntry(GroupId.of(TALK), Urgency.EMERGENCY);
        assertThat(s.servers().stream().flatMap(server -> server.service(CallView.class).calls().stream()))
                .map(call -> call.type() + " " + call.urgency() + " " + call.participants())
                .containsExactlyInAnyOrder(
                        "PREARRANGED NORMAL [%s, %s]".formatted(ANN, AMY),
                        "PREARRANGED NORMAL [%s, %s]".formatted(ANN, AMY),
                        "PREARRANGED NORMAL [%s]".formatted(BEN),
                        "CHAT EMERGENCY [%s, %s]".formatted(ANN, BOB),
                        "PRIVATE EMERGENCY [%s, %s]".formatted(AMY, BOB));
        assertThat(ann.agent.take("NOTIFY"))
                .map(notify -> notify.request.event())
                .contains("presence", "poc-settings", "conference");
        assertThat(radios.get(3).dial(radios.get(3).privateCall(ANN)).outcome()).isEqualTo("unanswered");
        assertThat(ann.wasInvited()).as("reached by her stored registration").isTrue();
    }

    @Test
    @EnabledIfSystemProperty(named = "fixture", matches = ".+")
    void makesStoresWithRowsOfEveryTable() throws IOException {
        Scenario s = new Scenario(ServerLayout.TWO_SERVERS, SITE);
        ScriptedCallClient ann =
                new ScriptedCallClient(s.logOn(ANN)).affiliated(FIRE, TALK).holding(CHIEF);
        ScriptedCallClient amy =
                new ScriptedCallClient(s.logOn(AMY)).affiliated(FIRE).answersAtOnce();
        ScriptedClient ben = new ScriptedCallClient(s.logOn(BEN))
                .affiliated(MEDICS)
                .holding(DOCTOR)
                .answersAtOnce()
                .phone();
        ben.send(ben.binding(true, DOCTOR, "sip:liaison@a.org"));
        new ScriptedCallClient(s.logOn(BOB)).affiliated(TALK).answersAtOnce();
        ScriptedClient phone = ann.phone();
        phone.send(phone.binding(true, CHIEF, FIRE));
        phone.watch(phone.event("SUBSCRIBE", "poc-settings").with(Body.of(phone.info(ANN))));
        Stream.of(ANN, BEN)
                .forEach(user -> List.of(phone.affiliationStatus(user), phone.aliasStatus(user))
                        .forEach(phone::watch));
        phone.watch(phone.dynamicData(TALK));
        watchRoster(
                ann,
                ann.dial(ann.groupCall(INCIDENT, McpttInfo.EMPTY.with(ASSOCIATED_GROUP_ID, GroupId.of(FIRE)))),
                INCIDENT);
        watchRoster(ann, ann.dial(ann.chatCall(TALK, ScriptedCallClient.ALERTING_EMERGENCY)), TALK);
        amy.dial(amy.privateCall(BOB, ScriptedCallClient.EMERGENCY));
        ScriptedClient loggedOff = s.phone(BOB);
        String contact = "<sip:bob@192.0.2.9>";
        loggedOff.send(loggedOff
                .register(3600)
                .with(
                        "Contact",
                        contact + ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\""));
        loggedOff.send(loggedOff.register(3600).with("Contact", contact));
        s.settle();

        assertThat(s.servers().stream().flatMap(server -> server.disk.tables().keySet().stream()))
                .containsAll(s.a.disk.tablesRead);
        for (SimulatedServer server : s.servers()) {
            SqliteFile.create(Path.of(System.getProperty("fixture"), fileOf(server)), sink -> {
                for (Store.Write row : rows(server.disk)) {
                    sink.accept(row);
                }
            });
        }
    }

    private static void watchRoster(ScriptedCallClient radio, ScriptedCallDialog callDialog, String group) {
        SipRequest subscribe = radio.agent
                .request("SUBSCRIBE", callDialog.session())
                .plus(McpttHeaders.ACCEPT_ICSI)
                .with("Event", "conference")
                .with("Expires", ScriptedClient.MAX)
                .with(Body.of(McpttInfo.EMPTY.with(REQUEST_URI, Uri.of(group))));
        assertThat(radio.agent.watch(subscribe).outcome()).isEqualTo("200");
    }

    private static String fileOf(SimulatedServer server) {
        return server.site().domain() + ".db";
    }

    private static List<Store.Write> rows(SimulatedStore disk) {
        List<Store.Write> rows = new ArrayList<>();
        disk.tables()
                .forEach((table, own) ->
                        own.forEach((key, value) -> rows.add(new Store.Write(table, key, Optional.of(value)))));
        return rows;
    }

    /** Servers subscribe to each other's rosters anew, under new keys, so those rows are only counted. */
    private static List<String> keys(Scenario s) {
        return s.servers().stream()
                .flatMap(server -> rows(server.disk).stream())
                .map(row -> row.table() + (RENEWED.contains(row.table()) ? "" : " " + row.key()))
                .toList();
    }
}
