package org.callsign.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.ClientId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OperatorActionsTest {
    private static final String HOLDER = "aliases/sip:chief@example.org/holders/sip:ann@example.org";
    private static final String AFFILIATION = "users/sip:ann@example.org/affiliations/sip:fire@example.org";

    private final AdminApiFixture fixture = new AdminApiFixture();

    @AfterEach
    void stop() {
        fixture.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HOLDER,
                AFFILIATION,
                "calls/c1",
                "emergencies/sip:fire@example.org",
                "private-emergencies/sip:ann@example.org/sip:ben@example.org"
            })
    void anOrderWorksOnce(String path) {
        assertThat(fixture.delete(path).status()).isEqualTo(204);
        assertThat(fixture.delete(path).status()).isEqualTo(404);
    }

    @Test
    void oneClientCanBeDeaffiliatedAndAMisspeltFilterTouchesNone() {
        assertThat(fixture.delete(AFFILIATION + "?clinet=radio").status()).isEqualTo(400);
        assertThat(fixture.delete(AFFILIATION + "?client=radio").status()).isEqualTo(204);
        assertThat(fixture.fakeFeatures.clients).containsExactly(new ClientId("tablet"));
    }

    @Test
    void anActionIsAnsweredOnceStoredAndOthersAreRefusedWhileTheStoreFails() {
        fixture.failing = true;
        CompletableFuture<AdminApiFixture.Got> first =
                CompletableFuture.supplyAsync(() -> fixture.delete(HOLDER), task -> new Thread(task).start());
        await().atMost(Duration.ofMinutes(1)).until(() -> !fixture.loop.writable());

        AdminApiFixture.Got second = fixture.delete(AFFILIATION);
        assertThat(second.status()).isEqualTo(503);
        assertThat(second.response().headers().firstValue("Retry-After")).isPresent();
        assertThat(fixture.fakeFeatures.clients).hasSize(2);
        AdminApiFixture.Got ready = fixture.get("/health/ready");
        assertThat(ready.status()).isEqualTo(503);
        assertThat(ready.text("/faults/0/part")).isEqualTo("store");
        assertThat(first).isNotDone();

        fixture.failing = false;
        assertThat(first.join().status()).isEqualTo(204);
        assertThat(fixture.stored).hasSize(1);
    }

    @Test
    void anActionThatNeedsAStoppedBundleNamesIt() {
        fixture.features.aliases = null;
        assertThat(fixture.delete(HOLDER).text("/error")).isEqualTo("the bundle org.callsign.alias is not running");
        assertThat(fixture.get("users").status()).isEqualTo(200);
    }

    @Test
    void policiesAreExplainedAndRolledBack() {
        assertThat(fixture.send("POST", "policies/explain", "{'point':'call','facts':{'a':'b'}}")
                        .text("/answers/0/reason"))
                .isEqualTo("{a=b}");
        assertThat(fixture.send("POST", "policies/explain", "{'point':'x','facts':{}}")
                        .status())
                .isEqualTo(400);
        assertThat(fixture.send("POST", "policies/rollback", "{'name':'rule.jar'}")
                        .text("/version"))
                .isEqualTo("1.0.0");
        assertThat(fixture.send("POST", "policies/rollback", "{'name':'x.jar'}").status())
                .isEqualTo(409);
    }
}
