package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.callsign.store.internal.SqliteFile;
import org.junit.jupiter.api.Test;

/** Two real servers open the stores that release 488a386 wrote, and go on with all that is in them. */
class ReleasedStoreIT {
    /** Servers subscribe to each other's rosters anew, under new keys, so those rows are only counted. */
    private static final Set<String> RENEWED = Set.of("roster-cross-subscriptions", "roster-subscriptions");

    private static final Pattern EVENT = Pattern.compile("(?m)^Event: ([\\w-]+)");

    /** A home whose store has the release's rows. */
    TestHome home(ReleasedStores stores, String domain) throws Exception {
        TestHome home = TestHome.create(stores.site(domain));
        stores.write(domain, home.path().resolve("data/callsign.db"));
        return home;
    }

    @Test
    void theReleasesStoresOpenWhole() throws Exception {
        try (ReleasedStores stores = new ReleasedStores()) {
            TestHome a = home(stores, "a.org");
            TestHome b = home(stores, "b.org");
            try (CallsignProcess first = CallsignProcess.run("start", a.path());
                    CallsignProcess second = CallsignProcess.serve(b)) {
                first.awaitReady();

                assertAnnIsNotified(stores);
                assertUsersAndAliases(a, b);
                assertCallsAndEmergencies(a, b);
                assertEveryRowIsKept(a, stores.rows("a.org"));
                assertEveryRowIsKept(b, stores.rows("b.org"));

                assertNoFault(a, first);
                assertNoFault(b, second);
            }
        }
    }

    /**
     * On a busy machine one server may be refused by the other, which is still starting. That fault passes in 30 s. So
     * would a call's, which is why the log is read too.
     */
    private static void assertNoFault(TestHome home, CallsignProcess server) {
        await().atMost(Duration.ofMinutes(2))
                .untilAsserted(() ->
                        assertThat(home.get("/health/ready").strip()).isEqualTo("{\"status\":\"up\",\"faults\":[]}"));
        assertThat(server.output()).doesNotContainPattern("ERROR|Fault in (?!bundles|peer)");
    }

    private static void assertAnnIsNotified(ReleasedStores stores) {
        Set<String> events = new HashSet<>();
        await().pollInterval(Duration.ofMillis(1)).atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            String message = stores.nextMessageToAnn();
            if (message.contains("Subscription-State: active")) {
                EVENT.matcher(message).results().forEach(event -> events.add(event.group(1)));
            }
            assertThat(events).containsExactlyInAnyOrder("presence", "poc-settings", "conference");
        });
    }

    private static void assertUsersAndAliases(TestHome a, TestHome b) throws IOException {
        assertThat(items(a, "users?loggedOn=true"))
                .map(user -> user.path("id").asText() + " " + user.findValuesAsText("group"))
                .containsExactlyInAnyOrder(
                        "sip:ann@a.org [sip:fire@a.org, sip:talk@b.org]", "sip:amy@a.org [sip:fire@a.org]");
        assertThat(items(b, "users?loggedOn=true"))
                .map(user -> user.path("id").asText() + " " + user.findValuesAsText("group"))
                .containsExactlyInAnyOrder("sip:ben@b.org [sip:medics@b.org]", "sip:bob@b.org [sip:talk@b.org]");
        assertThat(items(b, "aliases"))
                .map(alias -> alias.path("id").asText() + " " + alias.path("holders"))
                .containsExactlyInAnyOrder(
                        "sip:chief@b.org [\"sip:ann@a.org\"]", "sip:doctor@b.org [\"sip:ben@b.org\"]");
    }

    private static void assertCallsAndEmergencies(TestHome a, TestHome b) throws IOException {
        assertThat(items(a, "calls"))
                .map(ReleasedStoreIT::describeCall)
                .containsExactlyInAnyOrder(
                        "prearranged normal sip:incident@a.org [sip:ann@a.org, sip:amy@a.org]",
                        "prearranged normal sip:fire@a.org [sip:ann@a.org, sip:amy@a.org]",
                        "private emergency - [sip:amy@a.org, sip:bob@b.org]");
        assertThat(items(b, "calls"))
                .map(ReleasedStoreIT::describeCall)
                .containsExactlyInAnyOrder(
                        "prearranged normal sip:medics@b.org [sip:ben@b.org]",
                        "chat emergency sip:talk@b.org [sip:ann@a.org, sip:bob@b.org]");
        assertThat(items(b, "emergencies").findValuesAsText("group")).containsExactly("sip:talk@b.org");
        assertThat(items(a, "private-emergencies").findValuesAsText("initiator"))
                .containsExactly("sip:amy@a.org");
    }

    private static String describeCall(JsonNode call) {
        return String.join(
                " ",
                call.path("type").asText(),
                call.path("urgency").asText(),
                call.path("group").asText("-"),
                call.path("participants").findValuesAsText("user").toString());
    }

    private static JsonNode items(TestHome home, String route) throws IOException {
        return new ObjectMapper().readTree(home.get("/api/v1/" + route)).path("items");
    }

    /** A row that was set aside would show as missing from its table, and as new in the table {@code set-aside}. */
    private static void assertEveryRowIsKept(TestHome home, List<List<String>> released) {
        List<String> expected =
                released.stream().map(row -> name(row.get(0), row.get(1))).toList();
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            Path backup = home.path().resolve(System.nanoTime() + ".backup");
            CallsignProcess.run("backup", home.path(), backup).awaitExit(0);
            List<String> stored = new ArrayList<>();
            new SqliteFile(backup).copyTo(row -> stored.add(name(row.table(), row.key())));
            assertThat(stored).containsExactlyInAnyOrderElementsOf(expected);
        });
    }

    private static String name(String table, String key) {
        return RENEWED.contains(table) ? table : table + " " + key;
    }
}
