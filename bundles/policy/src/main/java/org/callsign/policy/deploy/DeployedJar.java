package org.callsign.policy.deploy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.callsign.ports.policy.PolicyStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One jar in {@code deploy/}: what runs under its name, and why the file is refused, if it is. */
final class DeployedJar {
    private static final Logger LOG = LoggerFactory.getLogger(DeployedJar.class);
    static final Duration RETRY = Duration.ofSeconds(5);

    private final String name;
    private final boolean shadow;
    private final ReleaseInstaller installer;
    private final PluginRegistry registry;
    private final ReleaseArchive archive;
    private final LongSupplier nanos;
    private Optional<ReleaseArchive.ArchivedRelease> archived = Optional.empty();
    private Optional<RunningRelease> running = Optional.empty();
    private Optional<Failure> failure = Optional.empty();

    /** When writing the archive's copy last failed. Empty once the copy is saved. */
    private OptionalLong unsavedAt = OptionalLong.empty();

    private record Attempt(PluginRelease release, Object stamp) {}

    /** @param dependencyChanges the count of {@link DependencyArrivals} at the time */
    private record Failure(Attempt attempt, long dependencyChanges, long nanos, DeploymentException refusal) {}

    DeployedJar(
            String name,
            ReleaseInstaller installer,
            PluginRegistry registry,
            ReleaseArchive archive,
            LongSupplier nanos) {
        this.nanos = nanos;
        this.name = name;
        this.installer = installer;
        this.registry = registry;
        this.archive = archive;
        shadow = name.startsWith(DeployFolderListing.SHADOW);
    }

    /** Loads the last good release from the archive. Its questions fail until it or a newer one runs. */
    void loadArchived() {
        try {
            archived = archive.read(name);
            archived.ifPresent(last -> registry.reserve(name, shadow, last.points()));
        } catch (IOException | IllegalArgumentException e) {
            LOG.error("The last good copy of deploy/{} cannot be read: {}", name, e.toString());
        }
    }

    /**
     * Brings the file into force, or falls back to the last good release.
     *
     * @return whether another bundle now runs
     */
    boolean reconcile(DeployFolderListing listing, long dependencyChanges, boolean starting)
            throws InterruptedException {
        if (unsavedAt.isPresent() && retryIsDue(unsavedAt.getAsLong())) {
            save();
        }
        Map<String, FileContent> configurations = listing.configurations(shadow);
        Optional<PluginRelease> wanted = Optional.ofNullable(listing.files().get(name))
                .or(() -> archived.map(last -> last.release().jar()))
                .map(jar -> new PluginRelease(jar, configurations));
        if (wanted.isEmpty() || runs(wanted.get())) {
            failure = Optional.empty();
            return false;
        }
        Attempt attempt = new Attempt(wanted.get(), listing.stamps().getOrDefault(name, ""));
        if (failure.filter(last -> last.attempt().equals(attempt) && !worthRetrying(last, dependencyChanges))
                .isPresent()) {
            return false;
        }
        try {
            switchTo(wanted.get(), starting && !displaces(wanted.get()));
            failure = Optional.empty();
            return true;
        } catch (DeploymentException refusal) {
            boolean firstReport = failure.filter(last ->
                            last.attempt().equals(attempt) && last.refusal().repeatedBy(refusal))
                    .isEmpty();
            failure = Optional.of(new Failure(attempt, dependencyChanges, nanos.getAsLong(), refusal));
            boolean changed = fallBack(wanted.get(), starting);
            if (firstReport) {
                LOG.error("deploy/{} is refused: {}. {}", name, refusal.reason(), consequence());
            }
            return changed;
        }
    }

    void remove() throws InterruptedException {
        ReleaseInstaller.drain(registry.withdraw(name));
        if (running.isPresent()) {
            installer.remove(running.get().bundle());
        }
        try {
            archive.forget(name);
        } catch (IOException e) {
            LOG.warn("The last good copy of deploy/{} cannot be deleted: {}", name, e.toString());
        }
        LOG.info("deploy/{} is removed", name);
    }

    /** The jar that a rollback puts in {@code deploy/}. */
    Optional<FileContent> rollbackJar(DeployFolderListing listing) {
        return archived.flatMap(
                last -> last.release().jar().equals(listing.files().get(name))
                        ? last.previous()
                        : Optional.of(last.release().jar()));
    }

    Optional<RunningRelease> running() {
        return running;
    }

    PolicyStatus status(DeployFolderListing listing) {
        PolicyStatus.State state = shadow ? PolicyStatus.State.SHADOW : PolicyStatus.State.IN_FORCE;
        return new PolicyStatus(
                name,
                running.isPresent() ? state : PolicyStatus.State.FAILED,
                running.map(now -> Plugin.name(now.bundle())).orElse(""),
                running.map(now -> now.bundle().getVersion().toString()).orElse(""),
                PolicyStatuses.names(
                        archived.map(ReleaseArchive.ArchivedRelease::points).orElse(List.of())),
                Optional.ofNullable(listing.unreadable().get(name))
                        .or(() -> failure.map(last -> last.refusal().reason()))
                        .or(() -> PolicyStatuses.unavailable(registry.missingPoints(name))),
                rollbackJar(listing).isPresent());
    }

    /** Tries the last good jar with the present configuration, and then with the last good one. */
    private boolean fallBack(PluginRelease refused, boolean starting) throws InterruptedException {
        List<PluginRelease> candidates = archived.map(ReleaseArchive.ArchivedRelease::release)
                .map(last -> List.of(new PluginRelease(last.jar(), refused.configurations()), last))
                .orElse(List.of());
        for (PluginRelease candidate : candidates) {
            try {
                if (runs(candidate)) {
                    return false;
                }
                if (!candidate.equals(refused)) {
                    switchTo(candidate, starting);
                    return true;
                }
            } catch (DeploymentException refusal) {
                LOG.debug("The last good copy of deploy/{} is refused too: {}", name, refusal.reason());
            }
        }
        return false;
    }

    private void switchTo(PluginRelease release, boolean starting) throws DeploymentException, InterruptedException {
        RunningRelease next = installer.start(release, shadow, starting);
        if (next.points().isEmpty()
                && archived.filter(last -> !last.points().isEmpty()).isPresent()) {
            installer.remove(next.bundle());
            throw new DeploymentException(
                    "has no policy, and the jar before it had; to remove a policy, delete its file");
        }
        archiveRelease(next);
        Optional<RunningRelease> former = running;
        running = Optional.of(next);
        ReleaseInstaller.drain(registry.admit(name, next.bundle(), next.points()));
        LOG.info(
                "deploy/{} is {}: {} {} at {}",
                name,
                shadow ? "a shadow" : "in force",
                Plugin.name(next.bundle()),
                next.bundle().getVersion(),
                PolicyStatuses.names(next.points()));
        if (former.isPresent()) {
            installer.remove(former.get().bundle());
        }
    }

    private void archiveRelease(RunningRelease next) {
        Optional<FileContent> previous = archived.flatMap(
                last -> last.release().jar().equals(next.release().jar())
                        ? last.previous()
                        : Optional.of(last.release().jar()));
        Optional<ReleaseArchive.ArchivedRelease> before = archived;
        archived = Optional.of(new ReleaseArchive.ArchivedRelease(next.release(), next.points(), previous));
        if (!archived.equals(before)) {
            save();
        }
    }

    private void save() {
        try {
            archive.keep(name, archived.orElseThrow());
            unsavedAt = OptionalLong.empty();
        } catch (IOException e) {
            if (unsavedAt.isEmpty()) {
                LOG.error("No copy of deploy/{} can be kept yet: {}", name, e.toString());
            }
            unsavedAt = OptionalLong.of(nanos.getAsLong());
        }
    }

    /** While no version runs, retries never stop: the cause may be in another file that the policy reads. */
    private boolean worthRetrying(Failure last, long dependencyChanges) {
        DeploymentException.Retry retry = last.refusal().retry();
        return (retry == DeploymentException.Retry.WHEN_BUNDLES_CHANGE && last.dependencyChanges() != dependencyChanges)
                || ((retry == DeploymentException.Retry.LATER || (running.isEmpty() && archived.isPresent()))
                        && retryIsDue(last.nanos()));
    }

    private boolean retryIsDue(long then) {
        return nanos.getAsLong() - then > RETRY.toNanos();
    }

    /** A release that cannot yet be shown to work must not take the place of one that did. */
    private boolean displaces(PluginRelease wanted) {
        return archived.map(ReleaseArchive.ArchivedRelease::release)
                .filter(last -> !last.equals(wanted.using(last.configurations().keySet())))
                .isPresent();
    }

    private boolean runs(PluginRelease release) {
        return running.filter(now -> now.is(release)).isPresent();
    }

    private String consequence() {
        if (running.isPresent()) {
            return "The last good version stays";
        }
        return registry.missingPoints(name).isEmpty()
                ? "It has no effect"
                : "No version of it runs, so its questions fail";
    }
}
