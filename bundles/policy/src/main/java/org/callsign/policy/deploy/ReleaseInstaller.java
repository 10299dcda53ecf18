package org.callsign.policy.deploy;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts a release beside whatever runs, and removes it again. An operator's code may hang, so it runs on another
 * thread.
 */
record ReleaseInstaller(
        BundleContext context, PluginConfigurations configurations, ComponentStartCheck components, Executor threads) {
    private static final Logger LOG = LoggerFactory.getLogger(ReleaseInstaller.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration UNINSTALL_TIMEOUT = Duration.ofSeconds(3);
    private static final long SPARE_BYTES = 1 << 20;
    private static final Pattern MISSING_PACKAGE =
            Pattern.compile("\\(osgi\\.wiring\\.package=([^)]+)\\)(?:\\(version>=([^)]+)\\))?");

    /** Leaves nothing behind if it throws. The bundle's services are not used until the registry admits it. */
    RunningRelease start(PluginRelease release, boolean shadow, boolean starting)
            throws DeploymentException, InterruptedException {
        JarValidator.check(release.jar());
        Bundle bundle = install(release.jar(), shadow);
        boolean works = false;
        try {
            configurations.offer(bundle, release.configurations());
            // Transient, so that the framework does not start the bundle by itself after a restart.
            within(TIMEOUT, () -> bundle.start(Bundle.START_TRANSIENT));
            Set<String> pids = components.pids(bundle);
            PluginRelease used = release.using(pids);
            for (Map.Entry<String, FileContent> configuration :
                    used.configurations().entrySet()) {
                CfgFileReader.read(configuration.getKey(), configuration.getValue());
            }
            components.check(bundle, starting);
            configurations.withdraw(bundle, pids);
            works = true;
            return new RunningRelease(bundle, used, pids, components.points(bundle));
        } catch (IOException e) {
            throw new DeploymentException("cannot be configured: " + e, DeploymentException.Retry.LATER);
        } catch (DeploymentException refusal) {
            // The framework unpacks embedded jars at the start, and reports a failure as a missing class.
            throw diskIsFull(release.jar())
                    ? new DeploymentException(refusal.reason() + " (the disk is full)", DeploymentException.Retry.LATER)
                    : refusal;
        } finally {
            if (!works) {
                remove(bundle);
            }
        }
    }

    /** Waits for some work on a bundle that is leaving, but not for ever. */
    static void drain(CompletionStage<?> work) throws InterruptedException {
        try {
            work.toCompletableFuture().get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Removing a policy bundle that is still busy");
        }
    }

    void remove(Bundle bundle) throws InterruptedException {
        try {
            if (bundle.getState() != Bundle.UNINSTALLED) {
                within(UNINSTALL_TIMEOUT, bundle::uninstall);
            }
            configurations.withdraw(bundle, Set.of());
        } catch (DeploymentException | IOException e) {
            LOG.warn("{} no longer counts, but cannot be uninstalled: {}", bundle, e.getMessage());
        }
    }

    /** Removes every deployed bundle, whichever run installed it. */
    void removeAll() throws InterruptedException {
        for (Bundle bundle : context.getBundles()) {
            if (BundleLocations.deployed(bundle)) {
                remove(bundle);
            }
        }
    }

    private Bundle install(FileContent jar, boolean shadow) throws DeploymentException {
        try {
            Bundle bundle = context.installBundle(BundleLocations.fresh(shadow), new ByteArrayInputStream(jar.bytes()));
            int ours = context.getBundle().adapt(BundleStartLevel.class).getStartLevel();
            if (bundle.adapt(BundleStartLevel.class).getStartLevel() > ours) {
                bundle.adapt(BundleStartLevel.class).setStartLevel(ours);
            }
            return bundle;
        } catch (BundleException e) {
            throw new DeploymentException(
                    e.getType() == BundleException.DUPLICATE_BUNDLE_ERROR
                            ? "cannot run beside its old copy: set the framework property org.osgi.framework.bsnversion=multiple"
                            : "cannot be installed: " + describe(e),
                    e.getCause() instanceof IOException
                            ? DeploymentException.Retry.LATER
                            : DeploymentException.Retry.NEVER);
        }
    }

    private boolean diskIsFull(FileContent jar) {
        File cache = context.getDataFile("");
        return cache != null && cache.getTotalSpace() > 0 && cache.getUsableSpace() < jar.bytes().length + SPARE_BYTES;
    }

    private void within(Duration timeout, Change change) throws DeploymentException, InterruptedException {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            change.make();
            return true;
        });
        threads.execute(task);
        try {
            task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            task.cancel(true);
            throw new DeploymentException("did not respond within " + timeout.toSeconds() + " s");
        } catch (ExecutionException e) {
            Throwable cause = requireNonNull(e.getCause());
            if (cause instanceof BundleException failure && failure.getType() == BundleException.RESOLVE_ERROR) {
                throw new DeploymentException(
                        "does not resolve: " + missing(String.valueOf(failure.getMessage())),
                        DeploymentException.Retry.WHEN_BUNDLES_CHANGE);
            }
            throw new DeploymentException("did not start: " + describe(cause));
        }
    }

    private static String missing(String report) {
        Matcher wanted = MISSING_PACKAGE.matcher(report);
        return wanted.find()
                ? "no bundle exports the package " + wanted.group(1)
                        + (wanted.group(2) == null ? "" : " in version " + wanted.group(2))
                : report;
    }

    private static String describe(Throwable thrown) {
        return thrown.getMessage() + (thrown.getCause() == null ? "" : " " + thrown.getCause());
    }

    private interface Change {
        void make() throws BundleException;
    }
}
