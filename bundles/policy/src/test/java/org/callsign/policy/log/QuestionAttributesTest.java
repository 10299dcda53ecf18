package org.callsign.policy.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.callsign.policy.dispatch.PolicyPoint;
import org.callsign.ports.policy.Question;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class QuestionAttributesTest {
    private static final Map<String, String> SAMPLES = Map.of(
            "emergency",
            "true",
            "listed",
            "true",
            "implicit",
            "true",
            "member",
            "true",
            "joining",
            "true",
            "type",
            "first-to-answer",
            "urgency",
            "imminent-peril",
            "action",
            "see",
            "priorities",
            "sip:a@x.org=1, sip:b@x.org=2",
            "time",
            "2030-01-31T08:00Z");

    @ParameterizedTest
    @EnumSource
    void everyQuestionCanBeWrittenAsItIsRead(PolicyPoint point) {
        Map<String, String> facts = new HashMap<>();
        for (String name : QuestionAttributes.names(point)) {
            facts.put(name, name.matches("limit|configured") ? "3" : SAMPLES.getOrDefault(name, "sip:a@x.org"));
        }

        Question<?> question = QuestionAttributes.question(point, facts, id -> Map.of());

        assertThat(PolicyPoint.of(question)).isEqualTo(point);
        assertThat(question.time()).isEqualTo(Instant.parse("2030-01-31T08:00:00Z"));
        facts.remove("time");
        assertThat(QuestionAttributes.of(question)).isEqualTo(facts);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            alias     | ''    | alias: a value is needed
            alias     | chief | alias: not a URI: "chief"
            emergency | yes   | emergency: expected true or false, not "yes"
            time      | noon  | time: expected a time such as 2030-01-31T08:00Z, not "noon"
            colour    | red   | alias-resolution has no fact "colour"; it has alias, requester, peer, holders, emergency, time
            """)
    void namesTheFactThatIsWrong(String name, String value, String message) {
        Map<String, String> facts = new HashMap<>(Map.of("alias", "sip:chief@x.org", "time", "2030-01-31T08:00Z"));
        facts.put(name, value);

        assertThatThrownBy(() -> QuestionAttributes.question(PolicyPoint.ALIAS_RESOLUTION, facts, id -> Map.of()))
                .hasMessage(message);
    }
}
