package org.callsign.policy.dispatch;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.callsign.ports.policy.Question;

/**
 * A question, and what every policy said to it.
 *
 * @param results in order of precedence
 */
public record EvaluationResult(Question<?> question, List<PolicyResult> results) {
    /** The answer that was enforced. */
    public Object outcome() {
        return combine(policyResult -> !policyResult.origin().shadow());
    }

    /** The answer if each shadow were in force, in place of the bundle that has its name. */
    public Object shadowOutcome() {
        Set<String> shadowed = results.stream()
                .map(PolicyResult::origin)
                .filter(PolicyOrigin::shadow)
                .map(PolicyOrigin::bundle)
                .collect(toSet());
        return combine(policyResult -> policyResult.origin().shadow()
                || !shadowed.contains(policyResult.origin().bundle()));
    }

    /** Whether a policy's failure decided the outcome. */
    boolean settledByFailure() {
        for (PolicyResult policyResult : results) {
            if (policyResult.kind() == PolicyResult.Kind.FAILED) {
                List<Optional<PolicyResult>> enforced = results.stream()
                        .filter(given -> !given.origin().shadow())
                        .map(Optional::of)
                        .toList();
                return CombiningAlgorithm.conclusiveAnswer(question, enforced)
                        .orElseThrow()
                        .isEmpty();
            }
        }
        return false;
    }

    private Object combine(Predicate<PolicyResult> counts) {
        return CombiningAlgorithm.answer(
                        question,
                        results.stream().filter(counts).map(Optional::of).toList())
                .orElseThrow();
    }
}
