package org.callsign.admin;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.callsign.admin.http.Json;
import org.callsign.admin.internal.GogoCommands;
import org.callsign.kernel.Fault;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.MediaCounters;
import org.callsign.ports.registration.Registrations;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminQueriesTest {
    private final AdminApiFixture fixture = new AdminApiFixture();

    @AfterEach
    void stop() {
        fixture.close();
    }

    @Test
    void theDescriptionInTheManualIsTheOneServed() throws IOException {
        var served = fixture.get("openapi.json").json();
        Files.writeString(Path.of("target/openapi.json"), served.toPrettyString() + "\n");
        assertThat(served.equals(AdminApiFixture.JSON.readTree(AdminApiFixture.DESCRIPTION.toFile())))
                .as("docs/openapi.json is up to date; if the change only adds, copy target/openapi.json over it")
                .isTrue();
    }

    @Test
    void theManualNamesEveryRouteAndMetric() throws IOException {
        fixture.features.media =
                FakeFeatures.fake(Media.class, Map.of("counters", a -> new MediaCounters(3, 100, 5, 1, 0)));
        fixture.features.sip = FakeFeatures.fake(
                SipCounters.class, Map.of("count", a -> 7L, "connections", a -> 2, "transactions", a -> 4));
        fixture.loop.faults().refused(new Fault("sip", "overload", "too much"));
        fixture.trace.sent(SipResponse.OK, FakeFeatures.FLOW);
        fixture.trace.received(SipRequest.of("MADE-UP", FakeFeatures.ANN.uri()), FakeFeatures.FLOW);
        String manual = Files.readString(AdminApiFixture.DESCRIPTION.resolveSibling("http-api.md"));
        String metrics = fixture.get("/metrics").response().body();

        fixture.get("openapi.json")
                .json()
                .path("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .fieldNames()
                        .forEachRemaining(method -> assertThat(manual)
                                .contains("`" + method.toUpperCase(Locale.ROOT) + " "
                                        + path.getKey().replace("/api/v1/", "") + "`")));
        assertThat(names(metrics)).isEqualTo(names(manual));
        assertThat(metrics.lines())
                .contains(
                        "callsign_users_logged_on 1.0",
                        "callsign_media_ports_in_use 3.0",
                        "callsign_sip_turned_away_total{cause=\"too_large\"} 7.0",
                        "callsign_policy_decisions_total 2.0",
                        "callsign_policy_outcomes_total{outcome=\"deny\",point=\"call\"} 1.0",
                        "callsign_sip_requests_total{direction=\"received\",method=\"other\"} 1.0",
                        "callsign_sip_responses_total{direction=\"sent\",status=\"200\"} 1.0");
    }

    private static Set<String> names(String text) {
        return Pattern.compile("callsign_\\w+")
                .matcher(text)
                .results()
                .map(match -> match.group())
                .collect(toSet());
    }

    @Test
    void aUserShowsClientsAffiliationsAndAliasesButNoPassword() {
        AdminApiFixture.Got ann = fixture.get("users/sip:ann@EXAMPLE.org");
        assertThat(ann.text("/registrations/0/lastSeen")).isEqualTo("1970-01-01T00:00:00Z");
        assertThat(ann.text("/subscriptions/0/resource")).isEqualTo("sip:fire@example.org");
        assertThat(ann.text("/registrations/0/address")).isEqualTo("udp:127.0.0.1:5070");
        assertThat(ann.text("/affiliations/1/client")).isEqualTo("tablet");
        assertThat(ann.text("/aliases/0")).isEqualTo("sip:chief@example.org");
        assertThat(ann.response().body()).doesNotContain("secret");
        assertThat(fixture.get("users/sip:+44%2F1@example.org").text("/id")).isEqualTo("sip:+44/1@example.org");
    }

    @ParameterizedTest
    @CsvSource({
        "users?offset=1&limit=1,                               3, sip:ben@example.org",
        "users?offset=2147483647,                              3, ''",
        "users?q=nORTH,                                        1, sip:ann@example.org",
        "users?loggedOn=false&q=BEN,                           1, sip:ben@example.org",
        "users?loggedOn=true,                                  1, sip:ann@example.org",
        "groups?q=fire,                                        1, sip:fire@example.org",
        "groups/sip:fire@example.org/members?affiliated=false, 1, sip:ben@example.org",
        "aliases?held=false,                                   1, sip:medic@example.org",
        "calls?q=ben,                                          1, c1",
        "calls?q=cat,                                          0, ''",
        "decisions?q=off+duty,                                 1, 2",
        "decisions?outcome=allow,                              1, 1"
    })
    void listsArePagedSearchedAndFiltered(String path, int total, String id) {
        AdminApiFixture.Got page = fixture.get(path);
        assertThat(page.json().path("total").asInt(-1)).isEqualTo(total);
        assertThat(String.join(" ", page.each("id"))).isEqualTo(id);
    }

    @Test
    void showsGroupsAliasesCallsAndPolicies() {
        assertThat(fixture.get("groups/sip:fire@example.org").text("/urgency")).isEqualTo("emergency");
        assertThat(fixture.get("aliases/sip:chief@example.org").text("/holders/0"))
                .isEqualTo("sip:ann@example.org");
        assertThat(fixture.get("calls/c1").text("/talker/alias")).isEqualTo("sip:chief@example.org");
        assertThat(fixture.get("emergencies").each("group")).containsExactly("sip:fire@example.org");
        assertThat(fixture.get("policies").each("state")).containsExactly("in-force");
        assertThat(fixture.get("policies/points").each("name")).containsExactly("call");
    }

    @Test
    void theLoopWorksBetweenTheSlicesOfALongRead() {
        AtomicInteger turns = new AtomicInteger();
        List<Integer> seen = new CopyOnWriteArrayList<>();
        fixture.features.registrations = FakeFeatures.fake(Registrations.class, Map.of("of", a -> {
            seen.add(turns.get());
            fixture.loop.after(Duration.ZERO, turns::incrementAndGet);
            long start = System.nanoTime();
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> System.nanoTime() - start > 1_000_000);
            return List.of();
        }));
        fixture.get("users");
        assertThat(seen).containsExactly(0, 1, 2);
    }

    @Test
    void theShellShowsTheSameState() {
        GogoCommands gogoCommands = new GogoCommands(fixture.features, fixture.statusResource);
        assertThat(gogoCommands.status()).startsWith("status: up\n").contains("counts:\n  users: 3\n  loggedOn: 1\n");
        assertThat(gogoCommands.aliases("chief")).isEqualTo("""
                - id: sip:chief@example.org
                  users: 1
                  maxHolders: 1
                  takeOver: false
                  holders:
                    - sip:ann@example.org
                1 of 1""");
        assertThat(TerminalOutline.of(Json.tree(Map.of("name", "a\nb\u001b[2J"))))
                .isEqualTo("name: a b [2J");
    }
}
