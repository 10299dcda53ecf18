package org.callsign.policy.door;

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
public record Minutes(Question<?> question, List<Opinion> opinions) {
    /** The answer that was obeyed. */
    public Object outcome() {
        return combine(opinion -> !opinion.origin().shadow());
    }

    /** The answer if each shadow were in force, in place of the bundle that has its name. */
    public Object shadowOutcome() {
        Set<String> shadowed = opinions.stream()
                .map(Opinion::origin)
                .filter(Origin::shadow)
                .map(Origin::bundle)
                .collect(toSet());
        return combine(opinion ->
                opinion.origin().shadow() || !shadowed.contains(opinion.origin().bundle()));
    }

    /** Whether the outcome stands in for an answer that a policy failed to give. */
    boolean settledByFailure() {
        for (Opinion opinion : opinions) {
            if (opinion.kind() == Opinion.Kind.FAILED) {
                List<Optional<Opinion>> obeyed = opinions.stream()
                        .filter(given -> !given.origin().shadow())
                        .map(Optional::of)
                        .toList();
                return Combining.realAnswer(question, obeyed).orElseThrow().isEmpty();
            }
        }
        return false;
    }

    private Object combine(Predicate<Opinion> counts) {
        return Combining.answer(
                        question,
                        opinions.stream().filter(counts).map(Optional::of).toList())
                .orElseThrow();
    }
}
