package org.callsign.policy.dispatch;

import java.util.List;
import java.util.Optional;
import org.callsign.ports.policy.AuthorisationQuestion;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.Verdict;

/** How the opinions of several policies become one answer. */
public final class CombiningAlgorithm {
    private CombiningAlgorithm() {}

    /**
     * The answer, as soon as no opinion that is still to come could change it.
     *
     * @param opinions in order of precedence, empty where a policy has yet to answer
     */
    @SuppressWarnings("unchecked") // Question is sealed, and each of its two kinds fixes A.
    public static <A> Optional<A> answer(Question<A> question, List<Optional<PolicyResult>> opinions) {
        return (Optional<A>)
                (question instanceof AuthorisationQuestion authorisation
                        ? verdict(opinions, authorisation.failsOpen())
                        : choice(opinions));
    }

    /**
     * Like {@link #answer}, but no failure is taken for an answer. The inner value is empty if one leaves the answer
     * unknown.
     */
    static <A> Optional<Optional<A>> realAnswer(Question<A> question, List<Optional<PolicyResult>> opinions) {
        // A policy that failed might have said anything, like one that has yet to answer.
        Optional<A> certain = answer(
                question,
                opinions.stream()
                        .map(opinion -> opinion.filter(given -> given.kind() != PolicyResult.Kind.FAILED))
                        .toList());
        return certain.isEmpty() && opinions.contains(Optional.<PolicyResult>empty())
                ? Optional.empty()
                : Optional.of(certain);
    }

    private static Optional<Verdict> verdict(List<Optional<PolicyResult>> opinions, boolean failsOpen) {
        boolean allowed = false;
        for (Optional<PolicyResult> opinion : opinions) {
            PolicyResult.Kind kind = opinion.map(PolicyResult::kind).orElse(PolicyResult.Kind.ABSTAIN);
            if (kind == PolicyResult.Kind.DENY || (kind == PolicyResult.Kind.FAILED && !failsOpen)) {
                return Optional.of(Verdict.DENY);
            }
            allowed |= kind == PolicyResult.Kind.ALLOW;
        }
        return opinions.contains(Optional.<PolicyResult>empty())
                ? Optional.empty()
                : Optional.of(allowed ? Verdict.ALLOW : Verdict.ABSTAIN);
    }

    private static Optional<Optional<Object>> choice(List<Optional<PolicyResult>> opinions) {
        for (Optional<PolicyResult> opinion : opinions) {
            if (opinion.isEmpty()) {
                return Optional.empty();
            }
            if (opinion.get().kind() != PolicyResult.Kind.ABSTAIN) {
                return Optional.of(opinion.get().choice());
            }
        }
        return Optional.of(Optional.empty());
    }
}
