package org.callsign.ports.policy;

import java.util.List;
import java.util.Optional;

/**
 * A source of policies, or of their configuration.
 *
 * @param name a path within {@code deploy/}, such as {@code shadow/roster.jar}; for a bundle that was installed another
 *     way, its symbolic name
 * @param bundle the symbolic name of the bundle that runs, or empty text
 * @param version that bundle's version, or empty text
 * @param points the policy points at which it answers
 * @param error why the file is refused, while an earlier one may still be in force; or how its policy fails
 * @param canRollBack whether {@link PolicyAdmin#rollback} has a jar to put back
 */
public record PolicyStatus(
        String name,
        State state,
        String bundle,
        String version,
        List<String> points,
        Optional<String> error,
        boolean canRollBack) {
    /** Whether a source's answers are enforced. */
    public enum State {
        IN_FORCE,
        /** Asked, but its answers are not enforced. */
        SHADOW,
        /** No version of it runs, or one of its policies keeps failing. */
        FAILED
    }
}
