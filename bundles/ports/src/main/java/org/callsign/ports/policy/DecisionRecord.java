package org.callsign.ports.policy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One question and all that was answered.
 *
 * @param id counts up from 1 since the policy bundle started; 0 for a question that was only explained
 * @param question the facts, by name
 * @param outcome {@code allow}, {@code deny} or {@code abstain}; for a selection the choice, or {@code default}
 * @param shadowOutcome what the outcome would have been with the shadow policies in force, if that differs
 */
public record DecisionRecord(
        long id,
        Instant time,
        String point,
        Map<String, String> question,
        List<Answer> answers,
        String outcome,
        Optional<String> shadowOutcome) {
    /**
     * What one policy said.
     *
     * @param policy its component or class
     * @param answer {@code allow}, {@code deny}, {@code abstain}, a choice, or {@code failed}
     * @param reason why it denied, or how it failed; otherwise empty text
     */
    public record Answer(
            String policy, String bundle, String version, boolean shadow, String answer, String reason, long micros) {}
}
