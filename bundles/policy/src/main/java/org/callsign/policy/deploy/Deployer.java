package org.callsign.policy.deploy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.callsign.policy.log.RateLimitedWarnings;
import org.callsign.ports.policy.PolicyStatus;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the framework in step with {@code deploy/}, on a thread of its own. */
public final class Deployer {
    private static final Logger LOG = LoggerFactory.getLogger(Deployer.class);

    private final BundleContext context;
    private final PluginRegistry registry;
    private final DeployFolderWatcher folder;
    private final ReleaseArchive archive;
    private final ReleaseInstaller installer;
    private final PluginTracker pluginTracker;
    private final Thread thread;
    private final Map<String, DeployedJar> deployedJars = new TreeMap<>();
    private final RateLimitedWarnings warnings = new RateLimitedWarnings(LOG);
    private final DependencyArrivals dependencyArrivals = new DependencyArrivals();
    private volatile List<PolicyStatus> statuses = List.of();
    private volatile boolean stopping;

    /** @param ready called once what was deployed at the start is in force */
    public Deployer(
            BundleContext context,
            Path home,
            ConfigurationAdmin admin,
            ServiceComponentRuntime runtime,
            PluginRegistry registry,
            Executor threads,
            Runnable ready)
            throws IOException {
        this.context = context;
        this.registry = registry;
        folder = new DeployFolderWatcher(home.resolve("deploy"));
        archive = new ReleaseArchive(home.resolve("data").resolve("policies"));
        installer = new ReleaseInstaller(
                context, new PluginConfigurations(admin), new ComponentStartCheck(runtime, registry), threads);
        pluginTracker = new PluginTracker(context, registry);
        thread = new Thread(() -> run(ready), "callsign-deploy");
    }

    public void start() {
        thread.start();
    }

    public void stop() throws IOException, InterruptedException {
        stopping = true;
        folder.close();
        // The thread may be waiting for a lock that the framework holds while it stops this bundle.
        thread.join(TimeUnit.SECONDS.toMillis(15));
    }

    public List<PolicyStatus> statuses() {
        return Stream.concat(
                        statuses.stream(),
                        registry.externalBundles().stream()
                                .map(bundle -> PolicyStatuses.ofExternalBundle(bundle, registry)))
                .toList();
    }

    public synchronized PolicyStatus rollback(String name) throws IOException, InterruptedException {
        DeployedJar deployedJar = deployedJars.get(name);
        if (deployedJar == null) {
            throw new IllegalArgumentException("there is no jar \"" + name + "\" in deploy/"
                    + (deployedJars.isEmpty() ? "" : "; it has " + String.join(", ", deployedJars.keySet())));
        }
        FileContent jar = deployedJar
                .rollbackJar(folder.read(false))
                .orElseThrow(() -> new IllegalArgumentException(name + " has no earlier version to go back to"));
        LOG.info("Rolling back deploy/{}", name);
        folder.write(name, jar);
        DeployFolderListing listing = folder.read(false);
        reconcile(listing, false);
        return deployedJar.status(listing);
    }

    private void run(Runnable ready) {
        ServiceRegistration<?> isolation = context.registerService(
                ResolverHookFactory.class, triggers -> new PluginIsolation(registry::admitted), null);
        context.addBundleListener(dependencyArrivals);
        context.addServiceListener(dependencyArrivals);
        try (pluginTracker) {
            boolean started = false;
            while (!stopping) {
                // Until the framework has started, a bundle that has a policy may not have started yet.
                boolean active = context.getBundle(0).getState() == Bundle.ACTIVE;
                if (active && scan(!started) && !started) {
                    started = true;
                    ready.run();
                }
                folder.await(active ? nextReadDelay() : Duration.ofMillis(10));
            }
            if (context.getBundle(0).getState() == Bundle.ACTIVE) {
                installer.removeAll();
            }
        } catch (InterruptedException e) {
            LOG.warn("Stopped watching deploy/: {}", e.toString());
        } finally {
            context.removeServiceListener(dependencyArrivals);
            context.removeBundleListener(dependencyArrivals);
            isolation.unregister();
        }
    }

    private synchronized Duration nextReadDelay() {
        return folder.nextReadDelay();
    }

    private synchronized boolean scan(boolean starting) throws InterruptedException {
        try {
            DeployFolderListing listing = folder.read(starting);
            if (starting) {
                installer.removeAll();
                installer.configurations().purge(listing.configurations(false).keySet());
                pluginTracker.open();
                deployedJars.clear();
                archive.names().forEach(name -> deployedJar(name).loadArchived());
            }
            pluginTracker.expireGracePeriods();
            reconcile(listing, starting);
            return true;
        } catch (IOException | RuntimeException e) {
            warnings.warn("pass", "deploy/ cannot be followed, so the policies stay as they are: " + e);
            return false;
        }
    }

    /** Adds before it removes, so that a jar can change its name without a gap. */
    private void reconcile(DeployFolderListing listing, boolean starting) throws IOException, InterruptedException {
        Set<String> jars = listing.names(DeployFolderListing.JAR);
        // One jar may be the library that another is waiting for. The limit on rounds is for libraries that use each
        // other.
        boolean changed = true;
        for (int round = 0; changed && round <= jars.size(); round++) {
            changed = false;
            for (String name : jars) {
                if (deployedJar(name).reconcile(listing, dependencyArrivals.changes(), starting)) {
                    dependencyArrivals.change();
                    changed = true;
                }
            }
        }
        for (String name : List.copyOf(deployedJars.keySet())) {
            if (!jars.contains(name)) {
                requireNonNull(deployedJars.remove(name)).remove();
            }
        }
        Map<String, FileContent> unused = listing.configurations(false);
        unused.keySet().removeIf(pid -> jarUsing(pid, false).isPresent());
        installer.configurations().share(unused);
        report(listing);
    }

    private void report(DeployFolderListing listing) {
        List<PolicyStatus> now = new ArrayList<>();
        deployedJars.values().forEach(deployedJar -> now.add(deployedJar.status(listing)));
        for (String name : listing.names(DeployFolderListing.CFG)) {
            now.add(PolicyStatuses.ofConfiguration(
                    name,
                    listing,
                    jarUsing(DeployFolderListing.pid(name), name.startsWith(DeployFolderListing.SHADOW))));
        }
        for (PolicyStatus status : now) {
            boolean loggedByJar = deployedJars.containsKey(status.name())
                    && !listing.unreadable().containsKey(status.name());
            if (status.error().isPresent() && !loggedByJar && !statuses.contains(status)) {
                LOG.error(
                        "deploy/{} is refused: {}",
                        status.name(),
                        status.error().get());
            }
        }
        statuses = List.copyOf(now);
    }

    private Optional<DeployedJar> jarUsing(String pid, boolean shadow) {
        return deployedJars.values().stream()
                .filter(deployedJar -> deployedJar
                        .running()
                        .filter(now -> now.pids().contains(pid) && BundleLocations.shadow(now.bundle()) == shadow)
                        .isPresent())
                .findFirst();
    }

    private DeployedJar deployedJar(String name) {
        return deployedJars.computeIfAbsent(
                name, key -> new DeployedJar(key, installer, registry, archive, System::nanoTime));
    }
}
