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

    private final List<BoundPolicy> seats;
    private final Map<Class<?>, List<BoundPolicy>> byPoint;

    private PolicySet(List<BoundPolicy> seats) {
        this.seats = seats;
        byPoint = seats.stream()
                .collect(Collectors.groupingBy(
                        boundPolicy -> boundPolicy.policy().point().policy()));
    }

    /** The panel of these policies. Those that stay keep their seats, and so cannot escape their hung threads. */
    PolicySet with(Collection<PolicyInstance> policies, Executor threads) {
        return new PolicySet(policies.stream()
                .sorted(PolicyInstance.PRECEDENCE)
                .map(policy -> seats.stream()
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
        return seats.contains(boundPolicy);
    }

    /**
     * Whether standing subscriptions should be authorised again. Not when a policy has just gone away: they would end
     * merely because its update is slow.
     */
    boolean revises(PolicySet earlier) {
        return !obeyed(seats).equals(obeyed(earlier.seats))
                && seats.stream()
                        .noneMatch(
                                boundPolicy -> boundPolicy.policy().awaited() && !earlier.seats.contains(boundPolicy));
    }

    static List<BoundPolicy> obeyed(List<BoundPolicy> seats) {
        return seats.stream()
                .filter(boundPolicy -> boundPolicy.policy().obeyed())
                .toList();
    }
}
