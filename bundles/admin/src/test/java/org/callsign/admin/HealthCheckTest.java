package org.callsign.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.health.Health;
import org.callsign.kernel.Fault;
import org.callsign.site.Directory;
import org.callsign.site.Problem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HealthCheckTest {
    private final Bench bench = new Bench();

    @AfterEach
    void stop() {
        bench.close();
    }

    private Bench.Got open(String check) {
        return bench.send("GET", "/health/" + check, "", "");
    }

    @Test
    void aStandbyIsLiveAndNotReady() {
        bench.features.loop = null;
        bench.features.directory = null;
        bench.features.policies = null;
        bench.health = new Health(Health.State.STANDING_BY, "this node does not hold the lease");

        assertThat(open("live").status()).isEqualTo(200);
        assertThat(open("ready").status()).isEqualTo(503);
        assertThat(bench.get("status").text("/status")).isEqualTo("standing-by");
        assertThat(bench.get("/metrics").response().body()).contains("callsign_standby 1.0", "callsign_ready 0.0");
        assertThat(bench.get("users").status()).isEqualTo(503);
    }

    @Test
    void aFaultOfAnyBundleShowsInHealthAndMetricsWithItsCause() {
        bench.features.loop.faults().refused(new Fault("media", "no_ports", "no ports for sip:ann@x.org"));

        assertThat(open("ready").status()).isEqualTo(200);
        assertThat(open("ready").response().body())
                .contains("degraded", "no_ports")
                .doesNotContain("ann");
        assertThat(bench.get("status").text("/faults/0/message")).isEqualTo("no ports for sip:ann@x.org");
        assertThat(bench.get("/metrics").response().body())
                .contains(
                        "callsign_faults{part=\"media\"} 1.0",
                        "callsign_fault_causes{cause=\"no_ports\",part=\"media\"} 1.0",
                        "callsign_refusals_total{cause=\"no_ports\",part=\"media\"} 1.0");
    }

    @Test
    void refusedFilesAreNamedToAnyoneButQuotedOnlyToTheOperator() {
        assertThat(open("ready").text("/status")).isEqualTo("up");
        bench.features.directory = Fakes.fake(
                Directory.class,
                Map.of(
                        "site",
                        a -> Fakes.SITE,
                        "problems",
                        a -> List.of(new Problem("site.yaml", 7, "unknown key hunter2"))));
        bench.features.policies = Fakes.policies(Optional.of("hunter3 is no jar"));

        Bench.Got ready = open("ready");
        assertThat(ready.status()).isEqualTo(200);
        assertThat(ready.response().body())
                .contains("degraded", "site.yaml:7", "rule.jar")
                .doesNotContain("hunter");
        assertThat(bench.get("status").response().body()).contains("hunter2", "hunter3");
    }
}
