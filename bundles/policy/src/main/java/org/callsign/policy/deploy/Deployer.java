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
    private final PluginRegistry pluginRegistry;
    private final DeployFolderWatcher folder;
    private final ReleaseArchive archive;
    private final ReleaseInstaller installer;
    private final PluginTracker pluginTracker;
    private final Thread thread;
    private final Map<String, DeployedJar> slots = new TreeMap<>();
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
            PluginRegistry pluginRegistry,
            Executor threads,
            Runnable ready)
            throws IOException {
        this.context = context;
        this.pluginRegistry = pluginRegistry;
        folder = new DeployFolderWatcher(home.resolve("deploy"));
        archive = new ReleaseArchive(home.resolve("data").resolve("policies"));
        installer = new ReleaseInstaller(
                context, new PluginConfigurations(admin), new ComponentStartCheck(runtime, pluginRegistry), threads);
        pluginTracker = new PluginTracker(context, pluginRegistry);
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
                        pluginRegistry.strangers().stream()
                                .map(bundle -> PolicyStatuses.ofStranger(bundle, pluginRegistry)))
                .toList();
    }

    public synchronized PolicyStatus rollback(String name) throws IOException, InterruptedException {
        DeployedJar slot = slots.get(name);
        if (slot == null) {
            throw new IllegalArgumentException("there is no jar \"" + name + "\" in deploy/"
                    + (slots.isEmpty() ? "" : "; it has " + String.join(", ", slots.keySet())));
        }
        FileContent jar = slot.fallback(folder.read(false))
                .orElseThrow(() -> new IllegalArgumentException(name + " has no earlier version to go back to"));
        LOG.info("Rolling back deploy/{}", name);
        folder.write(name, jar);
        DeployFolderListing listing = folder.read(false);
        follow(listing, false);
        return slot.status(listing);
    }

    private void run(Runnable ready) {
        ServiceRegistration<?> isolation = context.registerService(
                ResolverHookFactory.class, triggers -> new PluginIsolation(pluginRegistry::admitted), null);
        context.addBundleListener(dependencyArrivals);
        context.addServiceListener(dependencyArrivals);
        try (pluginTracker) {
            boolean started = false;
            while (!stopping) {
                // Until the framework has started, a bundle that has a policy may be yet to come.
                boolean active = context.getBundle(0).getState() == Bundle.ACTIVE;
                if (active && pass(!started) && !started) {
                    started = true;
                    ready.run();
                }
                folder.await(active ? patience() : Duration.ofMillis(10));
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

    private synchronized Duration patience() {
        return folder.patience();
    }

    private synchronized boolean pass(boolean starting) throws InterruptedException {
        try {
            DeployFolderListing listing = folder.read(starting);
            if (starting) {
                installer.removeAll();
                installer.configurations().purge(listing.configurations(false).keySet());
                pluginTracker.open();
                slots.clear();
                archive.names().forEach(name -> slot(name).recall());
            }
            pluginTracker.review();
            follow(listing, starting);
            return true;
        } catch (IOException | RuntimeException e) {
            warnings.warn("pass", "deploy/ cannot be followed, so the policies stay as they are: " + e);
            return false;
        }
    }

    /** Adds before it removes, so that a jar can change its name without a gap. */
    private void follow(DeployFolderListing listing, boolean starting) throws IOException, InterruptedException {
        Set<String> jars = listing.names(DeployFolderListing.JAR);
        // One jar may be the library that another is waiting for. The bound is for libraries that use each other.
        boolean changed = true;
        for (int round = 0; changed && round <= jars.size(); round++) {
            changed = false;
            for (String name : jars) {
                if (slot(name).follow(listing, dependencyArrivals.changes(), starting)) {
                    dependencyArrivals.change();
                    changed = true;
                }
            }
        }
        for (String name : List.copyOf(slots.keySet())) {
            if (!jars.contains(name)) {
                requireNonNull(slots.remove(name)).remove();
            }
        }
        Map<String, FileContent> unclaimed = listing.configurations(false);
        unclaimed.keySet().removeIf(pid -> user(pid, false).isPresent());
        installer.configurations().share(unclaimed);
        report(listing);
    }

    private void report(DeployFolderListing listing) {
        List<PolicyStatus> now = new ArrayList<>();
        slots.values().forEach(slot -> now.add(slot.status(listing)));
        for (String name : listing.names(DeployFolderListing.CFG)) {
            now.add(PolicyStatuses.ofConfiguration(
                    name, listing, user(DeployFolderListing.pid(name), name.startsWith(DeployFolderListing.SHADOW))));
        }
        for (PolicyStatus status : now) {
            boolean slotSaysSo =
                    slots.containsKey(status.name()) && !listing.unreadable().containsKey(status.name());
            if (status.error().isPresent() && !slotSaysSo && !statuses.contains(status)) {
                LOG.error(
                        "deploy/{} is refused: {}",
                        status.name(),
                        status.error().get());
            }
        }
        statuses = List.copyOf(now);
    }

    private Optional<DeployedJar> user(String pid, boolean shadow) {
        return slots.values().stream()
                .filter(slot -> slot.running()
                        .filter(now -> now.pids().contains(pid) && BundleLocations.shadow(now.bundle()) == shadow)
                        .isPresent())
                .findFirst();
    }

    private DeployedJar slot(String name) {
        return slots.computeIfAbsent(
                name, key -> new DeployedJar(key, installer, pluginRegistry, archive, System::nanoTime));
    }
}
