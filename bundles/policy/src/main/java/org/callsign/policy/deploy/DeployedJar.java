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
    private final PluginRegistry pluginRegistry;
    private final ReleaseArchive archive;
    private final LongSupplier nanos;
    private Optional<ReleaseArchive.Kept> kept = Optional.empty();
    private Optional<RunningRelease> running = Optional.empty();
    private Optional<Failure> failure = Optional.empty();

    /** When the copy in the archive last failed to be written, while it is still owed. */
    private OptionalLong unsavedAt = OptionalLong.empty();

    private record Attempt(PluginRelease release, Object stamp) {}

    /** @param world the count of changes to other bundles at the time */
    private record Failure(Attempt attempt, long world, long nanos, DeploymentException refusal) {}

    DeployedJar(
            String name,
            ReleaseInstaller installer,
            PluginRegistry pluginRegistry,
            ReleaseArchive archive,
            LongSupplier nanos) {
        this.nanos = nanos;
        this.name = name;
        this.installer = installer;
        this.pluginRegistry = pluginRegistry;
        this.archive = archive;
        shadow = name.startsWith(DeployFolderListing.SHADOW);
    }

    /** Recalls the last good release. Its questions fail until it, or a better one, runs. */
    void recall() {
        try {
            kept = archive.read(name);
            kept.ifPresent(last -> pluginRegistry.reserve(name, shadow, last.points()));
        } catch (IOException | IllegalArgumentException e) {
            LOG.error("The last good copy of deploy/{} cannot be read: {}", name, e.toString());
        }
    }

    /**
     * Brings the file into force, or else the nearest thing that works.
     *
     * @return whether another bundle now runs
     */
    boolean follow(DeployFolderListing listing, long world, boolean starting) throws InterruptedException {
        if (unsavedAt.isPresent() && longAgo(unsavedAt.getAsLong())) {
            save();
        }
        Map<String, FileContent> configurations = listing.configurations(shadow);
        Optional<PluginRelease> wanted = Optional.ofNullable(listing.files().get(name))
                .or(() -> kept.map(last -> last.release().jar()))
                .map(jar -> new PluginRelease(jar, configurations));
        if (wanted.isEmpty() || runs(wanted.get())) {
            failure = Optional.empty();
            return false;
        }
        Attempt attempt = new Attempt(wanted.get(), listing.stamps().getOrDefault(name, ""));
        if (failure.filter(last -> last.attempt().equals(attempt) && !worthRetrying(last, world))
                .isPresent()) {
            return false;
        }
        try {
            switchTo(wanted.get(), starting && !displaces(wanted.get()));
            failure = Optional.empty();
            return true;
        } catch (DeploymentException refusal) {
            boolean news = failure.filter(last ->
                            last.attempt().equals(attempt) && last.refusal().repeatedBy(refusal))
                    .isEmpty();
            failure = Optional.of(new Failure(attempt, world, nanos.getAsLong(), refusal));
            boolean changed = fallBack(wanted.get(), starting);
            if (news) {
                LOG.error("deploy/{} is refused: {}. {}", name, refusal.reason(), consequence());
            }
            return changed;
        }
    }

    void remove() throws InterruptedException {
        ReleaseInstaller.drain(pluginRegistry.dismiss(name));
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
    Optional<FileContent> fallback(DeployFolderListing listing) {
        return kept.flatMap(last -> last.release().jar().equals(listing.files().get(name))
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
                PolicyStatuses.names(kept.map(ReleaseArchive.Kept::points).orElse(List.of())),
                Optional.ofNullable(listing.unreadable().get(name))
                        .or(() -> failure.map(last -> last.refusal().reason()))
                        .or(() -> PolicyStatuses.away(pluginRegistry.vacancies(name))),
                fallback(listing).isPresent());
    }

    /** Tries the last good jar with the present configuration, and then with the last good one. */
    private boolean fallBack(PluginRelease refused, boolean starting) throws InterruptedException {
        List<PluginRelease> candidates = kept.map(ReleaseArchive.Kept::release)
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
                && kept.filter(last -> !last.points().isEmpty()).isPresent()) {
            installer.remove(next.bundle());
            throw new DeploymentException(
                    "has no policy, and the jar before it had; to remove a policy, delete its file");
        }
        keep(next);
        Optional<RunningRelease> former = running;
        running = Optional.of(next);
        ReleaseInstaller.drain(pluginRegistry.admit(name, next.bundle(), next.points()));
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

    private void keep(RunningRelease next) {
        Optional<FileContent> previous =
                kept.flatMap(last -> last.release().jar().equals(next.release().jar())
                        ? last.previous()
                        : Optional.of(last.release().jar()));
        Optional<ReleaseArchive.Kept> before = kept;
        kept = Optional.of(new ReleaseArchive.Kept(next.release(), next.points(), previous));
        if (!kept.equals(before)) {
            save();
        }
    }

    private void save() {
        try {
            archive.keep(name, kept.orElseThrow());
            unsavedAt = OptionalLong.empty();
        } catch (IOException e) {
            if (unsavedAt.isEmpty()) {
                LOG.error("No copy of deploy/{} can be kept yet: {}", name, e.toString());
            }
            unsavedAt = OptionalLong.of(nanos.getAsLong());
        }
    }

    /** While its questions fail, a policy is tried again and again: the fault may lie in a file of its own. */
    private boolean worthRetrying(Failure last, long world) {
        DeploymentException.Retry retry = last.refusal().retry();
        return (retry == DeploymentException.Retry.WHEN_BUNDLES_CHANGE && last.world() != world)
                || ((retry == DeploymentException.Retry.LATER || (running.isEmpty() && kept.isPresent()))
                        && longAgo(last.nanos()));
    }

    private boolean longAgo(long then) {
        return nanos.getAsLong() - then > RETRY.toNanos();
    }

    /** A release that cannot yet be shown to work must not take the place of one that did. */
    private boolean displaces(PluginRelease wanted) {
        return kept.map(ReleaseArchive.Kept::release)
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
        return pluginRegistry.vacancies(name).isEmpty()
                ? "It has no effect"
                : "No version of it runs, so its questions fail";
    }
}
