package org.callsign.policy.dispatch;

import java.util.List;
import java.util.Optional;
import org.callsign.ports.policy.AuthorisationQuestion;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.Verdict;

/** How the results of several policies become one answer. */
public final class CombiningAlgorithm {
    private CombiningAlgorithm() {}

    /**
     * The answer, as soon as no result that is still to come could change it.
     *
     * @param results in order of precedence, empty where a policy has yet to answer
     */
    @SuppressWarnings("unchecked") // Question is sealed, and each of its two kinds fixes A.
    public static <A> Optional<A> answer(Question<A> question, List<Optional<PolicyResult>> results) {
        return (Optional<A>)
                (question instanceof AuthorisationQuestion authorisation
                        ? verdict(results, authorisation.failsOpen())
                        : choice(results));
    }

    /**
     * Like {@link #answer}, but a failure does not count as an answer. The outer value is empty while results are still
     * needed. The inner value is empty if a failure leaves the answer unknown.
     */
    static <A> Optional<Optional<A>> conclusiveAnswer(Question<A> question, List<Optional<PolicyResult>> results) {
        // A policy that failed might have said anything, like one that has yet to answer.
        Optional<A> certain = answer(
                question,
                results.stream()
                        .map(result -> result.filter(given -> given.kind() != PolicyResult.Kind.FAILED))
                        .toList());
        return certain.isEmpty() && results.contains(Optional.<PolicyResult>empty())
                ? Optional.empty()
                : Optional.of(certain);
    }

    private static Optional<Verdict> verdict(List<Optional<PolicyResult>> results, boolean failsOpen) {
        boolean allowed = false;
        for (Optional<PolicyResult> result : results) {
            PolicyResult.Kind kind = result.map(PolicyResult::kind).orElse(PolicyResult.Kind.ABSTAIN);
            if (kind == PolicyResult.Kind.DENY || (kind == PolicyResult.Kind.FAILED && !failsOpen)) {
                return Optional.of(Verdict.DENY);
            }
            allowed |= kind == PolicyResult.Kind.ALLOW;
        }
        return results.contains(Optional.<PolicyResult>empty())
                ? Optional.empty()
                : Optional.of(allowed ? Verdict.ALLOW : Verdict.ABSTAIN);
    }

    private static Optional<Optional<Object>> choice(List<Optional<PolicyResult>> results) {
        for (Optional<PolicyResult> result : results) {
            if (result.isEmpty()) {
                return Optional.empty();
            }
            if (result.get().kind() != PolicyResult.Kind.ABSTAIN) {
                return Optional.of(result.get().choice());
            }
        }
        return Optional.of(Optional.empty());
    }
}
