package org.callsign.policy.deploy;

import java.util.List;
import java.util.Optional;
import org.callsign.policy.dispatch.PolicyPoint;
import org.callsign.ports.policy.PolicyStatus;
import org.osgi.framework.Bundle;

/** The status of configuration files and of bundles from outside {@code deploy/}. */
final class PolicyStatuses {
    private PolicyStatuses() {}

    /** @param user the jar whose components ask for this configuration, if any */
    static PolicyStatus ofConfiguration(String name, DeployFolderListing listing, Optional<DeployedJar> user) {
        String pid = DeployFolderListing.pid(name);
        Optional<FileContent> content = Optional.ofNullable(listing.files().get(name));
        Optional<RunningRelease> running = user.flatMap(DeployedJar::running);
        Optional<FileContent> used =
                running.map(now -> now.release().configurations().get(pid));
        Optional<String> error = Optional.ofNullable(listing.unreadable().get(name))
                .or(() -> content.flatMap(text -> fault(pid, text)))
                .or(() -> user.filter(deployedJar -> !used.equals(content))
                        .flatMap(deployedJar -> deployedJar.status(listing).error()));
        PolicyStatus.State state =
                name.startsWith(DeployFolderListing.SHADOW) ? PolicyStatus.State.SHADOW : PolicyStatus.State.IN_FORCE;
        return new PolicyStatus(
                name,
                error.isPresent() && used.isEmpty() ? PolicyStatus.State.FAILED : state,
                running.map(now -> Plugin.name(now.bundle())).orElse(""),
                running.map(now -> now.bundle().getVersion().toString()).orElse(""),
                List.of(),
                error,
                false);
    }

    static PolicyStatus ofExternalBundle(Bundle bundle, PluginRegistry registry) {
        Optional<String> error = registry.plugins(bundle).stream()
                .filter(plugin -> plugin.service().isEmpty())
                .map(plugin -> plugin.origin().name() + " cannot be obtained, so its questions fail")
                .findFirst();
        return new PolicyStatus(
                Plugin.name(bundle),
                error.isPresent() ? PolicyStatus.State.FAILED : PolicyStatus.State.IN_FORCE,
                Plugin.name(bundle),
                bundle.getVersion().toString(),
                names(registry.points(bundle)),
                error,
                false);
    }

    static Optional<String> unavailable(List<PolicyPoint> missingPoints) {
        return missingPoints.isEmpty()
                ? Optional.empty()
                : Optional.of("its policy is away, so questions fail at " + String.join(", ", names(missingPoints)));
    }

    static List<String> names(List<PolicyPoint> points) {
        return points.stream().distinct().map(PolicyPoint::toString).toList();
    }

    private static Optional<String> fault(String pid, FileContent content) {
        try {
            CfgFileReader.read(pid, content);
            return Optional.empty();
        } catch (DeploymentException refusal) {
            return Optional.of(refusal.reason());
        }
    }
}
