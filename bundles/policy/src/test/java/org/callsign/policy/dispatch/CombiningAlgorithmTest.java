package org.callsign.policy.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.ANN;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.BEN;
import static org.callsign.policy.dispatch.PolicyDispatcherFixture.CHIEF;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.ports.policy.AffiliationLimitQuestion;
import org.callsign.ports.policy.DisplacementQuestion;
import org.callsign.ports.policy.FloorPriorityQuestion;
import org.callsign.ports.policy.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CombiningAlgorithmTest {
    private final PolicyDispatcherFixture fixture = new PolicyDispatcherFixture();

    @ParameterizedTest(name = "{0}, emergency {1}: {2}")
    @CsvSource({
        "abstain,            false, ABSTAIN",
        "abstain allow,      false, ALLOW",
        "allow deny abstain, false, DENY",
        "allow throw,        false, DENY",
        "allow null,         false, DENY",
        "throw null,         true,  ABSTAIN",
        "throw allow,        true,  ALLOW",
        "throw deny,         true,  DENY"
    })
    void anyDenyWinsAndAFailureDeniesAllButAnEmergency(String policies, boolean emergency, Verdict verdict) {
        fixture.putInForce(PolicyInstance.of(Stream.of(policies.split(" "))
                .map(PolicyDispatcherFixture::resolving)
                .toArray()));

        List<Verdict> answers = fixture.ask(() -> PolicyDispatcherFixture.resolution(emergency));
        fixture.runPolicies();

        assertThat(answers).containsExactly(verdict);
        assertThat(fixture.log)
                .singleElement()
                .extracting(EvaluationResult::outcome)
                .isEqualTo(verdict);
        assertThat(fixture.engine.timerCount()).isZero();
    }

    @ParameterizedTest(name = "{0}: {1}")
    @CsvSource({
        "abstain,         default",
        "ben ann,         ben",
        "abstain ann ben, ann",
        "ben+ann,         ben+ann",
        "ben throw,       ben",
        "throw ben,       default",
        "null ben,        default",
        "eve,             default",
        "ben+ben,         default"
    })
    void theHighestRankingThatDoesNotAbstainSelects(String policies, String chosen) {
        fixture.putInForce(PolicyInstance.of(Stream.of(policies.split(" "))
                .map(CombiningAlgorithmTest::ringing)
                .toArray()));

        List<Optional<List<UserId>>> answers = fixture.ask(PolicyDispatcherFixture::ringing);
        fixture.runPolicies();

        assertThat(answers).containsExactly(chosen.equals("default") ? Optional.empty() : Optional.of(users(chosen)));
    }

    @Test
    void aChoiceMustBeWithinItsBounds() {
        GroupId one = GroupId.of("sip:one@example.org");
        GroupId two = GroupId.of("sip:two@example.org");
        var limit = new AffiliationLimitQuestion(
                ANN, List.of(one, two), List.of(), 1, false, id -> Map.of(), Instant.EPOCH);
        var floor = new FloorPriorityQuestion(
                CallType.CHAT,
                Optional.of(one),
                ANN,
                Optional.empty(),
                Urgency.NORMAL,
                0,
                id -> Map.of(),
                Instant.EPOCH);
        var displacement = new DisplacementQuestion(CHIEF, ANN, List.of(BEN), id -> Map.of(), Instant.EPOCH);

        assertThat(limit.checked(List.of(two))).containsExactly(two);
        assertThatThrownBy(() -> limit.checked(List.of(one, two))).hasMessage("chose 2, but the limit is 1");
        assertThat(floor.checked(255)).isEqualTo(255);
        assertThatThrownBy(() -> floor.checked(256)).hasMessageContaining("from 0 to 255");
        assertThatThrownBy(() -> displacement.checked(ANN)).hasMessageContaining("not on offer");
    }

    private static RingingPolicy ringing(String behaviour) {
        return request -> switch (behaviour) {
            case "abstain" -> Optional.empty();
            case "null" -> null;
            case "throw" -> throw new IllegalStateException();
            default -> Optional.of(users(behaviour));
        };
    }

    private static List<UserId> users(String names) {
        return Stream.of(names.split("\\+"))
                .map(name -> UserId.of("sip:" + name + "@example.org"))
                .toList();
    }
}
