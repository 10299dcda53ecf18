package org.callsign.policy.deploy;

import java.util.Collection;
import java.util.Objects;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Says who may use a deployed bundle's packages: other deployed bundles, while it is admitted. Without this, a new
 * version that imports what it exports would run the old version's classes, and the server could come to depend on a
 * policy.
 */
record PluginIsolation(Predicate<Bundle> admitted) implements ResolverHook {
    @Override
    public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
        Bundle user = requirement.getRevision().getBundle();
        candidates.removeIf(candidate -> !mayUse(user, candidate.getRevision().getBundle()));
    }

    /** The old and the new version of a singleton run side by side for a moment, like any others. */
    @Override
    public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {
        if (BundleLocations.deployed(singleton.getRevision().getBundle())) {
            collisions.removeIf(
                    other -> BundleLocations.deployed(other.getRevision().getBundle()));
        }
    }

    @Override
    public void filterResolvable(Collection<BundleRevision> candidates) {}

    @Override
    public void end() {}

    private boolean mayUse(Bundle user, Bundle provider) {
        if (!BundleLocations.deployed(provider) || provider.equals(user)) {
            return true;
        }
        return BundleLocations.deployed(user)
                && admitted.test(provider)
                && !Objects.equals(user.getSymbolicName(), provider.getSymbolicName())
                && (BundleLocations.shadow(user) || !BundleLocations.shadow(provider));
    }
}
