package org.callsign.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.health.Health;
import org.callsign.kernel.Fault;
import org.callsign.site.Directory;
import org.callsign.site.SiteProblem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HealthCheckTest {
    private final AdminApiFixture fixture = new AdminApiFixture();

    @AfterEach
    void stop() {
        fixture.close();
    }

    private AdminApiFixture.Got open(String check) {
        return fixture.send("GET", "/health/" + check, "", "");
    }

    @Test
    void aStandbyIsLiveAndNotReady() {
        fixture.features.loop = null;
        fixture.features.directory = null;
        fixture.features.policies = null;
        fixture.health = new Health(Health.State.STANDING_BY, "this node does not hold the lease");

        assertThat(open("live").status()).isEqualTo(200);
        assertThat(open("ready").status()).isEqualTo(503);
        assertThat(fixture.get("status").text("/status")).isEqualTo("standing-by");
        assertThat(fixture.get("/metrics").response().body()).contains("callsign_standby 1.0", "callsign_ready 0.0");
        assertThat(fixture.get("users").status()).isEqualTo(503);
    }

    @Test
    void aFaultOfAnyBundleShowsInHealthAndMetricsWithItsCause() {
        fixture.features.loop.faults().refused(new Fault("media", "no_ports", "no ports for sip:ann@x.org"));

        assertThat(open("ready").status()).isEqualTo(200);
        assertThat(open("ready").response().body())
                .contains("degraded", "no_ports")
                .doesNotContain("ann");
        assertThat(fixture.get("status").text("/faults/0/message")).isEqualTo("no ports for sip:ann@x.org");
        assertThat(fixture.get("/metrics").response().body())
                .contains(
                        "callsign_faults{part=\"media\"} 1.0",
                        "callsign_fault_causes{cause=\"no_ports\",part=\"media\"} 1.0",
                        "callsign_refusals_total{cause=\"no_ports\",part=\"media\"} 1.0");
    }

    @Test
    void refusedFilesAreNamedToAnyoneButQuotedOnlyToTheOperator() {
        assertThat(open("ready").text("/status")).isEqualTo("up");
        fixture.features.directory = FakeFeatures.fake(
                Directory.class,
                Map.of(
                        "site",
                        a -> FakeFeatures.SITE,
                        "problems",
                        a -> List.of(new SiteProblem("site.yaml", 7, "unknown key hunter2"))));
        fixture.features.policies = FakeFeatures.policies(Optional.of("hunter3 is no jar"));

        AdminApiFixture.Got ready = open("ready");
        assertThat(ready.status()).isEqualTo(200);
        assertThat(ready.response().body())
                .contains("degraded", "site.yaml:7", "rule.jar")
                .doesNotContain("hunter");
        assertThat(fixture.get("status").response().body()).contains("hunter2", "hunter3");
    }
}
