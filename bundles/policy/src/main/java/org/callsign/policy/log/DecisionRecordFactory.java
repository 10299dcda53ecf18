package org.callsign.policy.log;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.callsign.policy.dispatch.EvaluationResult;
import org.callsign.policy.dispatch.PolicyOrigin;
import org.callsign.policy.dispatch.PolicyPoint;
import org.callsign.policy.dispatch.PolicyResult;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.Question;

/** Turns the result of an evaluation into text of bounded size, which refers to neither a site nor a policy. */
public final class DecisionRecordFactory {
    private static final int LONGEST_TEXT = 1000;

    private DecisionRecordFactory() {}

    public static DecisionRecord of(long id, EvaluationResult evaluationResult) {
        Question<?> question = evaluationResult.question();
        Map<String, String> facts = new LinkedHashMap<>();
        QuestionAttributes.of(question).forEach((name, value) -> facts.put(name, clipped(value)));
        Object outcome = evaluationResult.outcome();
        return new DecisionRecord(
                id,
                question.time(),
                PolicyPoint.of(question).toString(),
                Collections.unmodifiableMap(facts),
                evaluationResult.results().stream()
                        .map(DecisionRecordFactory::answer)
                        .toList(),
                text(outcome),
                Optional.of(evaluationResult.shadowOutcome())
                        .filter(other -> !other.equals(outcome))
                        .map(DecisionRecordFactory::text));
    }

    private static DecisionRecord.Answer answer(PolicyResult policyResult) {
        PolicyOrigin origin = policyResult.origin();
        return new DecisionRecord.Answer(
                origin.name(),
                origin.bundle(),
                origin.version(),
                origin.shadow(),
                text(policyResult.choice().orElse(policyResult.kind())),
                clipped(policyResult.reason()),
                TimeUnit.NANOSECONDS.toMicros(policyResult.nanos()));
    }

    private static String text(Object answer) {
        String text = QuestionAttributes.text(answer);
        return text.isEmpty() ? "none" : clipped(text);
    }

    private static String clipped(String text) {
        if (text.length() <= LONGEST_TEXT) {
            return text;
        }
        return text.substring(0, LONGEST_TEXT - (Character.isLowSurrogate(text.charAt(LONGEST_TEXT)) ? 1 : 0)) + "…";
    }
}
