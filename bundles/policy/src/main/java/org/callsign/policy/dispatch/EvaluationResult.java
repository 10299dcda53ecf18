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
 * @param opinions in order of precedence
 */
public record EvaluationResult(Question<?> question, List<PolicyResult> opinions) {
    /** The answer that was obeyed. */
    public Object outcome() {
        return combine(policyResult -> !policyResult.origin().shadow());
    }

    /** The answer if each shadow were in force, in place of the bundle that has its name. */
    public Object shadowOutcome() {
        Set<String> shadowed = opinions.stream()
                .map(PolicyResult::origin)
                .filter(PolicyOrigin::shadow)
                .map(PolicyOrigin::bundle)
                .collect(toSet());
        return combine(policyResult -> policyResult.origin().shadow()
                || !shadowed.contains(policyResult.origin().bundle()));
    }

    /** Whether the outcome stands in for an answer that a policy failed to give. */
    boolean settledByFailure() {
        for (PolicyResult policyResult : opinions) {
            if (policyResult.kind() == PolicyResult.Kind.FAILED) {
                List<Optional<PolicyResult>> obeyed = opinions.stream()
                        .filter(given -> !given.origin().shadow())
                        .map(Optional::of)
                        .toList();
                return CombiningAlgorithm.realAnswer(question, obeyed)
                        .orElseThrow()
                        .isEmpty();
            }
        }
        return false;
    }

    private Object combine(Predicate<PolicyResult> counts) {
        return CombiningAlgorithm.answer(
                        question,
                        opinions.stream().filter(counts).map(Optional::of).toList())
                .orElseThrow();
    }
}
