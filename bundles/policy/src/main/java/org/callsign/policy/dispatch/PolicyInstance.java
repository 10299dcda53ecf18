package org.callsign.policy.dispatch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One policy at one point.
 *
 * @param service the policy object; empty while the policy is unavailable, which makes its questions wait
 */
public record PolicyInstance(PolicyPoint point, PolicyOrigin origin, int ranking, Optional<Object> service) {
    /** The order of policies in a selection. Equal rankings go by name, so that a swap does not reorder them. */
    static final Comparator<PolicyInstance> PRECEDENCE = Comparator.comparingInt(PolicyInstance::ranking)
            .reversed()
            .thenComparing(policy -> policy.origin.bundle())
            .thenComparing(policy -> policy.origin.name());

    /** A placeholder for a policy that should be registered and is not. */
    public static PolicyInstance unavailable(PolicyPoint point, PolicyOrigin origin) {
        return new PolicyInstance(point, origin, Integer.MAX_VALUE, Optional.empty());
    }

    /** Makes each object a policy at every point whose interface it implements. The first ranks highest. */
    public static List<PolicyInstance> of(Object... services) {
        List<PolicyInstance> policies = new ArrayList<>();
        for (int i = 0; i < services.length; i++) {
            PolicyOrigin origin = new PolicyOrigin(services[i].getClass().getName(), "", "", false);
            for (PolicyPoint point : PolicyPoint.values()) {
                if (point.policy().isInstance(services[i])) {
                    policies.add(new PolicyInstance(point, origin, -i, Optional.of(services[i])));
                }
            }
        }
        return policies;
    }

    boolean enforced() {
        return !origin.shadow();
    }

    boolean awaited() {
        return enforced() && service.isEmpty();
    }

    /** Compares services by identity: their own {@code equals} is an operator's code, and must not run on the loop. */
    boolean sameAs(PolicyInstance other) {
        return point == other.point
                && origin.equals(other.origin)
                && ranking == other.ranking
                && service.orElse(null) == other.service.orElse(null);
    }
}
