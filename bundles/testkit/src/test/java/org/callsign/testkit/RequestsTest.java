package org.callsign.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.CallAttempt;
import org.callsign.api.policy.Preemption;
import org.junit.jupiter.api.Test;

class RequestsTest {
    private static final String ANN = "sip:ann@example.org";
    private static final String BEN = "sip:ben@example.org";
    private static final String FIRE = "sip:fire@example.org";

    @Test
    void buildsTheFactsThatWereSet() {
        CallAttempt call = Requests.callAttempt(CallType.PRIVATE, ANN)
                .callees(BEN)
                .urgency(Urgency.EMERGENCY)
                .time(Instant.ofEpochSecond(5))
                .attribute("sip:ann@EXAMPLE.org", "rank", "chief")
                .build();

        assertThat(call.callees()).containsExactly(UserId.of(BEN));
        assertThat(call.group()).isEmpty();
        assertThat(call.emergency()).isTrue();
        assertThat(call.time()).isEqualTo(Instant.ofEpochSecond(5));
        assertThat(call.attribute(call.caller(), "rank")).hasValue("chief");
        assertThat(call.attributes(UserId.of(BEN))).isEmpty();
    }

    @Test
    void aRequestOutlivesChangesToItsBuilder() {
        PreemptionBuilder builder =
                Requests.preemption(FIRE, ANN).participants(BEN).priority(ANN, 9);
        Preemption first = builder.build();

        builder.priority(BEN, 3).attribute(ANN, "rank", "chief");

        assertThat(first.priorities()).isEqualTo(Map.of(UserId.of(ANN), 9, UserId.of(BEN), 0));
        assertThat(first.attributes(UserId.of(ANN))).isEmpty();
    }

    @Test
    void hasABuilderForEveryRequestInTheApi() throws Exception {
        Set<String> built = new HashSet<>();
        for (Method start : Requests.class.getDeclaredMethods()) {
            built.add(start.getReturnType().getMethod("build").getReturnType().getSimpleName());
        }
        Path api = Path.of("../api/src/main/java/org/callsign/api/policy");
        Set<String> requests = new HashSet<>();
        try (Stream<Path> files = Files.list(api)) {
            for (Path file : files.toList()) {
                if (Files.readString(file).contains(" extends Request ")) {
                    requests.add(file.getFileName().toString().replace(".java", ""));
                }
            }
        }

        assertThat(built).isNotEmpty().isEqualTo(requests);
    }

    @Test
    void aResolutionNamesThePeerThatAsks() {
        AliasResolutionBuilder request = Requests.aliasResolution("sip:chief@example.org");

        assertThat(request.build().peer()).isEmpty();
        assertThat(request.peer("sip:controlling@south.example.org").build().peer())
                .hasValue(Uri.of("sip:controlling@south.example.org"));
    }
}
