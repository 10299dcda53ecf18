package org.callsign.policy.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.policy.dispatch.EvaluationResult;
import org.callsign.policy.dispatch.PolicyOrigin;
import org.callsign.policy.dispatch.PolicyResult;
import org.callsign.policy.dispatch.PolicyResult.Kind;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.RosterQuestion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionLogTest {
    @TempDir
    Path folder;

    @Test
    void writesEachDecisionAsOneLineOfJson() throws IOException {
        DecisionLog log = new DecisionLog(new DecisionFile(folder, 1 << 20, 2), 10);

        log.accept(denial("\"no\"\nå"));
        log.accept(denial("no"));
        log.flush();

        assertThat(Files.readAllLines(folder.resolve("decisions.jsonl")))
                .hasSize(2)
                .first()
                .isEqualTo("""
                {"id":1,"time":"1970-01-01T00:00:00Z","point":"roster",\
                "question":{"group":"sip:fire@example.org","requester":"sip:ann@example.org"},"answers":[\
                {"policy":"Rule","bundle":"rules","version":"1.0.0","shadow":false,"answer":"deny",\
                "reason":"\\"no\\"\\nå","micros":7},\
                {"policy":"Rule","bundle":"rules","version":"2.0.0","shadow":true,"answer":"allow",\
                "reason":"","micros":8}],"outcome":"deny","shadowOutcome":"allow"}""");
    }

    @Test
    void isBoundedInMemoryAndOnDisk() throws IOException {
        DecisionLog log = new DecisionLog(new DecisionFile(folder, 1, 2), 3);

        for (int i = 0; i < 5; i++) {
            log.accept(denial("x".repeat(5000)));
            log.flush();
        }

        assertThat(log.latest()).extracting(DecisionRecord::id).containsExactly(5L, 4L, 3L);
        assertThat(log.latest().get(0).answers().get(0).reason()).hasSize(1001);
        assertThat(folder.toFile().list()).containsOnly("decisions.jsonl", "decisions.1.jsonl");
        assertThat(Files.readString(folder.resolve("decisions.1.jsonl"))).startsWith("{\"id\":4,");
    }

    @Test
    void keepsDecisionsInMemoryWhileTheDiskFails() throws IOException {
        DecisionLog log = new DecisionLog(new DecisionFile(Files.createFile(folder.resolve("file")), 1, 2), 3);

        log.accept(denial("no"));

        assertThat(log.latest()).extracting(DecisionRecord::outcome).containsExactly("deny");
    }

    private static EvaluationResult denial(String reason) {
        return new EvaluationResult(
                new RosterQuestion(
                        GroupId.of("sip:fire@example.org"),
                        UserId.of("sip:ann@example.org"),
                        id -> Map.of(),
                        Instant.EPOCH),
                List.of(
                        new PolicyResult(
                                new PolicyOrigin("Rule", "rules", "1.0.0", false),
                                Kind.DENY,
                                Optional.empty(),
                                reason,
                                7000),
                        new PolicyResult(
                                new PolicyOrigin("Rule", "rules", "2.0.0", true),
                                Kind.ALLOW,
                                Optional.empty(),
                                "",
                                8000)));
    }
}
