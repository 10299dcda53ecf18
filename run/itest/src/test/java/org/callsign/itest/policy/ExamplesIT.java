package org.callsign.itest.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.view.DirectoryView;
import org.callsign.itest.Distribution;
import org.callsign.itest.TestHome;
import org.callsign.ports.policy.EndedCall;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.ports.policy.PolicyStatus;
import org.junit.Test;

public class ExamplesIT extends PolicyTestBase {
    private static final String ANN = "sip:ann@example.org";
    private static final String BEN = "sip:ben@example.org";

    @Test
    public void resolutionStaysWithinTheOrganisation() throws IOException {
        deployExample("organisation");
        assertThat(outcome("alias-resolution", Map.of("alias", CHIEF, "requester", ANN)))
                .isEqualTo("allow");
        assertThat(outcome("alias-resolution", Map.of("alias", CHIEF, "requester", BEN)))
                .isEqualTo("deny");

        copy("org.callsign.examples.organisation.cfg", "attribute=shift".getBytes(UTF_8));

        soon().until(() -> outcome("alias-resolution", Map.of("alias", CHIEF, "requester", BEN))
                .equals("allow"));
    }

    @Test
    public void activationFollowsTheRoster() throws IOException {
        Files.writeString(
                home().path().resolve("roster.csv"),
                "user;alias;from;until\n" + BEN + ";" + CHIEF + ";31.01.2030;02.02.2030");
        deployExample("roster");

        assertThat(outcome("alias-activation", Map.of("alias", CHIEF, "user", BEN, "time", "2030-02-01T12:00Z")))
                .isEqualTo("allow");
        assertThat(outcome("alias-activation", Map.of("alias", CHIEF, "user", ANN, "time", "2030-02-01T12:00Z")))
                .isEqualTo("deny");
    }

    @Test
    public void theLongestIdleHolderRings() throws IOException {
        Map<String, String> call = Map.of("alias", CHIEF, "caller", "sip:cat@example.org", "holders", ANN + "," + BEN);
        deployExample("idle");
        assertThat(outcome("ringing", call)).isEqualTo(ANN);

        Instant now = Instant.now();
        service(PluginEventPublisher.class)
                .callEnded(new EndedCall(
                        "1",
                        CallType.PRIVATE,
                        UserId.of(ANN),
                        Optional.empty(),
                        Optional.empty(),
                        Urgency.NORMAL,
                        now,
                        Optional.of(now),
                        now,
                        List.of(UserId.of(ANN))));

        soon().until(() -> outcome("ringing", call).equals(BEN));
    }

    @Test
    public void policiesCanReadTheDirectory() {
        DirectoryView directory = service(DirectoryView.class);

        assertThat(directory.users()).containsExactly(UserId.of(ANN), UserId.of(BEN));
        assertThat(directory.listed(AliasId.of(CHIEF))).containsExactly(UserId.of(ANN));
        assertThat(directory.members(GroupId.of(CHIEF))).isEmpty();
    }

    @Override
    protected void prepare(TestHome home) {}

    private String outcome(String point, Map<String, String> facts) {
        return admin().explain(point, facts).outcome();
    }

    private void deployExample(String name) throws IOException {
        String jar = "org.callsign.examples." + name + ".jar";
        copy(jar, Files.readAllBytes(Distribution.ROOT.resolve("policies").resolve(jar)));
        soon().untilAsserted(
                        () -> assertThat(status(jar).map(PolicyStatus::state)).hasValue(PolicyStatus.State.IN_FORCE));
    }
}
