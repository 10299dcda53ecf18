package org.callsign.policy.deploy;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.service.component.ComponentConstants;
import org.osgi.util.tracker.ServiceTracker;
import org.osgi.util.tracker.ServiceTrackerCustomizer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds the plug-in services of every bundle to the {@link PluginRegistry}. When a policy from outside {@code deploy/}
 * is unregistered in what looks like an update, a placeholder stays for a grace period.
 */
final class PluginTracker implements ServiceTrackerCustomizer<Object, PluginTracker.Tracked>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PluginTracker.class);
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final BundleContext context;
    private final PluginRegistry registry;
    private final ServiceTracker<Object, Tracked> tracker;
    private final Map<Bundle, Long> graceEnds = new HashMap<>();

    record Tracked(Plugin plugin, boolean persistentlyStarted) {}

    PluginTracker(BundleContext context, PluginRegistry registry) {
        this.context = context;
        this.registry = registry;
        String filter = Plugin.INTERFACES.stream()
                .map(name -> "(objectClass=" + name + ")")
                .collect(joining("", "(|", ")"));
        try {
            tracker = new ServiceTracker<>(context, context.createFilter(filter), this);
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    void open() {
        tracker.open();
    }

    @Override
    public @Nullable Tracked addingService(ServiceReference<Object> reference) {
        Bundle bundle = reference.getBundle();
        if (bundle == null) {
            return null;
        }
        // Only now is a delayed component activated, and only now can that fail.
        Plugin plugin = Plugin.of(bundle, reference, Optional.ofNullable(context.getService(reference)));
        registry.add(reference, plugin);
        expireGracePeriods();
        return new Tracked(plugin, persistentlyStarted(bundle));
    }

    @Override
    public void modifiedService(ServiceReference<Object> reference, Tracked tracked) {
        registry.add(
                reference,
                Plugin.of(tracked.plugin().bundle(), reference, tracked.plugin().service()));
    }

    @Override
    public void removedService(ServiceReference<Object> reference, Tracked tracked) {
        Bundle bundle = tracked.plugin().bundle();
        remove(reference, bundle, !BundleLocations.deployed(bundle) && mayReturn(reference, tracked));
        context.ungetService(reference);
    }

    /** Removes the placeholders of bundles that are back, uninstalled or past their grace period. */
    synchronized void expireGracePeriods() {
        long now = System.nanoTime();
        graceEnds.replaceAll((bundle, until) ->
                (bundle.getState() & (Bundle.STARTING | Bundle.STOPPING)) == 0 ? until : now + GRACE.toNanos());
        for (Bundle bundle : List.copyOf(graceEnds.keySet())) {
            boolean overdue = now - graceEnds.getOrDefault(bundle, now) > 0;
            if (overdue) {
                LOG.warn("A policy of {} has not come back, and is no longer in force", Plugin.name(bundle));
            }
            if (overdue
                    || bundle.getState() == Bundle.UNINSTALLED
                    || registry.missingPoints(bundle).isEmpty()) {
                graceEnds.remove(bundle);
                registry.withdraw(bundle);
            }
        }
    }

    @Override
    public void close() {
        tracker.close();
    }

    /**
     * Synchronized: {@link #expireGracePeriods} must not run halfway, find nothing missing and drop the placeholders.
     */
    private synchronized void remove(ServiceReference<?> reference, Bundle bundle, boolean keepPlaceholders) {
        if (keepPlaceholders && graceEnds.put(bundle, System.nanoTime() + GRACE.toNanos()) == null) {
            registry.admit(bundle, bundle, registry.points(bundle));
        }
        registry.remove(reference);
    }

    /**
     * An update stops a bundle but leaves it marked as started, and a component is unregistered whenever it is
     * reconfigured.
     */
    private static boolean mayReturn(ServiceReference<?> reference, Tracked tracked) {
        Bundle bundle = tracked.plugin().bundle();
        return bundle.getState() == Bundle.ACTIVE
                ? reference.getProperty(ComponentConstants.COMPONENT_NAME) != null
                : persistentlyStarted(bundle) || !tracked.persistentlyStarted();
    }

    private static boolean persistentlyStarted(Bundle bundle) {
        return bundle.getState() != Bundle.UNINSTALLED
                && bundle.adapt(BundleStartLevel.class).isPersistentlyStarted();
    }
}
