package org.callsign.policy.dispatch;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;
import org.callsign.ports.policy.DecisionCount;
import org.callsign.ports.policy.Verdict;

/**
 * Counts decisions, and reports the policies that fail. Written on the loop; any thread may call its public methods.
 */
public final class PolicyMonitor {
    /** With this many failures in a row, a policy is failing until it next answers. */
    private static final int FAILURES_IN_A_ROW = 3;

    private static final int LONGEST_REASON = 300;

    private final Faults faults;
    private final Map<BoundPolicy, Integer> failuresInARow = new HashMap<>();
    private final Map<BoundPolicy, Failing> failing = new ConcurrentHashMap<>();
    private final Map<Counted, Long> decisions = new ConcurrentHashMap<>();

    /** A policy that has failed its latest questions. */
    public record Failing(PolicyOrigin origin, String message) {}

    private record Counted(PolicyPoint point, Outcome outcome) {}

    private enum Outcome {
        ALLOW,
        DENY,
        ABSTAIN,
        CHOICE,
        DEFAULT,
        FAILED
    }

    PolicyMonitor(Faults faults) {
        this.faults = faults;
    }

    public List<Failing> failing() {
        return List.copyOf(failing.values());
    }

    public List<DecisionCount> decisionCounts() {
        return decisions.entrySet().stream()
                .map(entry -> new DecisionCount(
                        entry.getKey().point().toString(),
                        entry.getKey().outcome().name().toLowerCase(Locale.ROOT),
                        entry.getValue()))
                .sorted(Comparator.comparing(DecisionCount::point).thenComparing(DecisionCount::outcome))
                .toList();
    }

    /** @param results one for each policy, in the same order */
    void observe(PolicySet inForce, List<BoundPolicy> boundPolicies, List<PolicyResult> results) {
        for (int i = 0; i < boundPolicies.size(); i++) {
            BoundPolicy boundPolicy = boundPolicies.get(i);
            if (results.get(i).kind() != PolicyResult.Kind.FAILED) {
                forget(boundPolicy);
            } else if (inForce.has(boundPolicy)) {
                failed(boundPolicy, results.get(i).reason());
            }
        }
    }

    void count(EvaluationResult evaluationResult, Object answer) {
        decisions.merge(
                new Counted(PolicyPoint.of(evaluationResult.question()), outcome(evaluationResult, answer)),
                1L,
                Long::sum);
    }

    /** Forgets the failures of the policies that are no longer in force. */
    void retain(PolicySet inForce) {
        List.copyOf(failuresInARow.keySet()).stream()
                .filter(boundPolicy -> !inForce.has(boundPolicy))
                .forEach(this::forget);
    }

    private void failed(BoundPolicy boundPolicy, String reason) {
        PolicyInstance policy = boundPolicy.policy();
        String message =
                "Policy %s fails at %s: %s".formatted(policy.origin().name(), policy.point(), shortened(reason));
        boolean lasting = failuresInARow.merge(boundPolicy, 1, Integer::sum) == FAILURES_IN_A_ROW;
        if (lasting) {
            failing.put(boundPolicy, new Failing(policy.origin(), message));
        }
        // A shadow's failure refuses nothing.
        if (policy.enforced()) {
            faults.refused(new Fault("policy", "policy_failed", message));
            if (lasting) {
                faults.raise(faultKey(boundPolicy), new Fault("policy", "policy_failed", message));
            }
        }
    }

    private void forget(BoundPolicy boundPolicy) {
        if (failuresInARow.remove(boundPolicy) != null
                && failing.remove(boundPolicy) != null
                && boundPolicy.policy().enforced()) {
            faults.clear(faultKey(boundPolicy));
        }
    }

    private static String shortened(String reason) {
        return reason.codePoints()
                .limit(LONGEST_REASON)
                .map(character -> Character.isISOControl(character) ? ' ' : character)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private static String faultKey(BoundPolicy boundPolicy) {
        PolicyOrigin origin = boundPolicy.policy().origin();
        return String.join("/", "policy", boundPolicy.policy().point().toString(), origin.bundle(), origin.name());
    }

    private static Outcome outcome(EvaluationResult evaluationResult, Object answer) {
        if (evaluationResult.settledByFailure()) {
            return Outcome.FAILED;
        }
        if (answer instanceof Verdict verdict) {
            return Outcome.valueOf(verdict.name());
        }
        return answer.equals(Optional.empty()) ? Outcome.DEFAULT : Outcome.CHOICE;
    }
}
