package org.callsign.policy.dispatch;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.callsign.ports.policy.Question;

/** The policies in force, point by point, in order of precedence. Immutable. */
final class PolicySet {
    static final PolicySet EMPTY = new PolicySet(List.of());

    private final List<BoundPolicy> boundPolicies;
    private final Map<Class<?>, List<BoundPolicy>> byPoint;

    private PolicySet(List<BoundPolicy> boundPolicies) {
        this.boundPolicies = boundPolicies;
        byPoint = boundPolicies.stream()
                .collect(Collectors.groupingBy(
                        boundPolicy -> boundPolicy.policy().point().policy()));
    }

    /** A set of these policies. Those that stay keep their bulkheads, so their hung threads still count. */
    PolicySet with(Collection<PolicyInstance> policies, Executor threads) {
        return new PolicySet(policies.stream()
                .sorted(PolicyInstance.PRECEDENCE)
                .map(policy -> boundPolicies.stream()
                        .filter(boundPolicy -> boundPolicy.policy().sameAs(policy))
                        .findAny()
                        .orElseGet(() -> new BoundPolicy(policy, threads)))
                .toList());
    }

    List<BoundPolicy> at(Question<?> question) {
        return byPoint.getOrDefault(question.point(), List.of());
    }

    List<BoundPolicy> at(PolicyPoint point) {
        return byPoint.getOrDefault(point.policy(), List.of());
    }

    boolean has(BoundPolicy boundPolicy) {
        return boundPolicies.contains(boundPolicy);
    }

    /**
     * Whether existing subscriptions should be authorised again. False when a policy has just become unavailable: they
     * would end merely because its update is slow.
     */
    boolean requiresReevaluation(PolicySet earlier) {
        return !enforced(boundPolicies).equals(enforced(earlier.boundPolicies))
                && boundPolicies.stream()
                        .noneMatch(boundPolicy ->
                                boundPolicy.policy().awaited() && !earlier.boundPolicies.contains(boundPolicy));
    }

    static List<BoundPolicy> enforced(List<BoundPolicy> boundPolicies) {
        return boundPolicies.stream()
                .filter(boundPolicy -> boundPolicy.policy().enforced())
                .toList();
    }
}
