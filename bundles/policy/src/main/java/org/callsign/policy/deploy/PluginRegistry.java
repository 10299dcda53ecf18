package org.callsign.policy.deploy;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.policy.dispatch.PolicyInstance;
import org.callsign.policy.dispatch.PolicyOrigin;
import org.callsign.policy.dispatch.PolicyPoint;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceReference;

/**
 * Knows which plug-ins are active, and which expected policies are unavailable. A deployed bundle's plug-ins are active
 * once the bundle is admitted; those of any other bundle are active at once. Thread-safe.
 */
public final class PluginRegistry {
    private final Listener listener;
    private final Map<ServiceReference<?>, Plugin> plugins = new LinkedHashMap<>();
    private final Map<Object, Expectation> expectations = new ConcurrentHashMap<>();

    /** Puts the active plug-ins in force. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Replaces all policies and listeners. Must not block.
         *
         * @return completes once the former ones have nothing left to do
         */
        CompletionStage<?> putInForce(List<PolicyInstance> policies, List<Plugin> plugins);
    }

    /** The points at which a bundle is expected to have a policy. The bundle is empty if it cannot be installed. */
    private record Expectation(Optional<Bundle> bundle, PolicyOrigin origin, List<PolicyPoint> points) {}

    public PluginRegistry(Listener listener) {
        this.listener = listener;
    }

    synchronized void add(ServiceReference<?> reference, Plugin plugin) {
        plugins.put(reference, plugin);
        publishIfActive(plugin.bundle());
    }

    synchronized void remove(ServiceReference<?> reference) {
        Plugin plugin = plugins.remove(reference);
        if (plugin != null) {
            publishIfActive(plugin.bundle());
        }
    }

    /**
     * Activates a bundle in place of the one that had this key, in one change. Its questions wait whenever its policies
     * are unavailable.
     */
    synchronized CompletionStage<?> admit(Object key, Bundle bundle, List<PolicyPoint> points) {
        expectations.put(key, new Expectation(Optional.of(bundle), Plugin.origin(Plugin.name(bundle), bundle), points));
        return publish();
    }

    /** Adds placeholders for policies that cannot be started, so that their questions fail. */
    synchronized CompletionStage<?> reserve(String name, boolean shadow, List<PolicyPoint> points) {
        expectations.put(name, new Expectation(Optional.empty(), new PolicyOrigin(name, "", "", shadow), points));
        return publish();
    }

    synchronized CompletionStage<?> withdraw(Object key) {
        expectations.remove(key);
        return publish();
    }

    /** Takes no lock, because the resolver calls it while holding the framework's lock. */
    boolean admitted(Bundle bundle) {
        return expectations.values().stream()
                .anyMatch(expectation -> expectation.bundle().equals(Optional.of(bundle)));
    }

    synchronized List<Plugin> plugins(Bundle bundle) {
        return plugins.values().stream()
                .filter(plugin -> plugin.bundle().equals(bundle))
                .toList();
    }

    synchronized List<PolicyPoint> points(Bundle bundle) {
        return plugins(bundle).stream()
                .flatMap(plugin -> Plugin.points(plugin.interfaces()))
                .sorted()
                .toList();
    }

    /** The points at which the bundle with this key should have a policy, and has none. */
    synchronized List<PolicyPoint> missingPoints(Object key) {
        Expectation expectation = expectations.get(key);
        List<PolicyPoint> missing = new ArrayList<>();
        if (expectation != null) {
            missing.addAll(expectation.points());
            expectation.bundle().map(this::points).orElse(List.of()).forEach(missing::remove);
        }
        return missing;
    }

    /** The bundles that have plug-ins and did not come from {@code deploy/}. */
    synchronized List<Bundle> externalBundles() {
        return plugins.values().stream()
                .map(Plugin::bundle)
                .filter(bundle -> !BundleLocations.deployed(bundle))
                .distinct()
                .toList();
    }

    private void publishIfActive(Bundle bundle) {
        if (isActive(bundle)) {
            publish();
        }
    }

    private boolean isActive(Bundle bundle) {
        return !BundleLocations.deployed(bundle) || admitted(bundle);
    }

    private CompletionStage<?> publish() {
        List<Plugin> active = plugins.values().stream()
                .filter(plugin -> isActive(plugin.bundle()))
                .toList();
        List<PolicyInstance> policies =
                new ArrayList<>(active.stream().flatMap(Plugin::policies).toList());
        expectations.forEach((key, expectation) -> missingPoints(key)
                .forEach(point -> policies.add(PolicyInstance.unavailable(point, expectation.origin()))));
        return listener.putInForce(policies, active);
    }
}
