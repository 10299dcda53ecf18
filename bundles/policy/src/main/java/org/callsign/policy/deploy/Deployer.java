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
import org.callsign.policy.log.Warnings;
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
    private final Lineup lineup;
    private final Folder folder;
    private final Archive archive;
    private final Installer installer;
    private final Whiteboard whiteboard;
    private final Thread thread;
    private final Map<String, Slot> slots = new TreeMap<>();
    private final Warnings warnings = new Warnings(LOG);
    private final World world = new World();
    private volatile List<PolicyStatus> statuses = List.of();
    private volatile boolean stopping;

    /** @param ready called once what was deployed at the start is in force */
    public Deployer(
            BundleContext context,
            Path home,
            ConfigurationAdmin admin,
            ServiceComponentRuntime runtime,
            Lineup lineup,
            Executor threads,
            Runnable ready)
            throws IOException {
        this.context = context;
        this.lineup = lineup;
        folder = new Folder(home.resolve("deploy"));
        archive = new Archive(home.resolve("data").resolve("policies"));
        installer = new Installer(context, new Configurations(admin), new Components(runtime, lineup), threads);
        whiteboard = new Whiteboard(context, lineup);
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
                        lineup.strangers().stream().map(bundle -> Statuses.ofStranger(bundle, lineup)))
                .toList();
    }

    public synchronized PolicyStatus rollback(String name) throws IOException, InterruptedException {
        Slot slot = slots.get(name);
        if (slot == null) {
            throw new IllegalArgumentException("there is no jar \"" + name + "\" in deploy/"
                    + (slots.isEmpty() ? "" : "; it has " + String.join(", ", slots.keySet())));
        }
        Content jar = slot.fallback(folder.read(false))
                .orElseThrow(() -> new IllegalArgumentException(name + " has no earlier version to go back to"));
        LOG.info("Rolling back deploy/{}", name);
        folder.write(name, jar);
        Listing listing = folder.read(false);
        follow(listing, false);
        return slot.status(listing);
    }

    private void run(Runnable ready) {
        ServiceRegistration<?> isolation =
                context.registerService(ResolverHookFactory.class, triggers -> new Isolation(lineup::admitted), null);
        context.addBundleListener(world);
        context.addServiceListener(world);
        try (whiteboard) {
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
            context.removeServiceListener(world);
            context.removeBundleListener(world);
            isolation.unregister();
        }
    }

    private synchronized Duration patience() {
        return folder.patience();
    }

    private synchronized boolean pass(boolean starting) throws InterruptedException {
        try {
            Listing listing = folder.read(starting);
            if (starting) {
                installer.removeAll();
                installer.configurations().purge(listing.configurations(false).keySet());
                whiteboard.open();
                slots.clear();
                archive.names().forEach(name -> slot(name).recall());
            }
            whiteboard.review();
            follow(listing, starting);
            return true;
        } catch (IOException | RuntimeException e) {
            warnings.warn("pass", "deploy/ cannot be followed, so the policies stay as they are: " + e);
            return false;
        }
    }

    /** Adds before it removes, so that a jar can change its name without a gap. */
    private void follow(Listing listing, boolean starting) throws IOException, InterruptedException {
        Set<String> jars = listing.names(Listing.JAR);
        // One jar may be the library that another is waiting for. The bound is for libraries that use each other.
        boolean changed = true;
        for (int round = 0; changed && round <= jars.size(); round++) {
            changed = false;
            for (String name : jars) {
                if (slot(name).follow(listing, world.changes(), starting)) {
                    world.change();
                    changed = true;
                }
            }
        }
        for (String name : List.copyOf(slots.keySet())) {
            if (!jars.contains(name)) {
                requireNonNull(slots.remove(name)).remove();
            }
        }
        Map<String, Content> unclaimed = listing.configurations(false);
        unclaimed.keySet().removeIf(pid -> user(pid, false).isPresent());
        installer.configurations().share(unclaimed);
        report(listing);
    }

    private void report(Listing listing) {
        List<PolicyStatus> now = new ArrayList<>();
        slots.values().forEach(slot -> now.add(slot.status(listing)));
        for (String name : listing.names(Listing.CFG)) {
            now.add(Statuses.ofConfiguration(name, listing, user(Listing.pid(name), name.startsWith(Listing.SHADOW))));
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

    private Optional<Slot> user(String pid, boolean shadow) {
        return slots.values().stream()
                .filter(slot -> slot.running()
                        .filter(now -> now.pids().contains(pid) && Locations.shadow(now.bundle()) == shadow)
                        .isPresent())
                .findFirst();
    }

    private Slot slot(String name) {
        return slots.computeIfAbsent(name, key -> new Slot(key, installer, lineup, archive, System::nanoTime));
    }
}
