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
 * Which plug-ins count, and which policies should be there but are away. A deployed bundle counts once it is admitted,
 * and any other at once. Thread-safe.
 */
public final class PluginRegistry {
    private final Stage stage;
    private final Map<ServiceReference<?>, Plugin> plugins = new LinkedHashMap<>();
    private final Map<Object, Promise> promises = new ConcurrentHashMap<>();

    /** Where the lineup takes effect. */
    @FunctionalInterface
    public interface Stage {
        /**
         * Replaces all policies and listeners. Must not block.
         *
         * @return completes once the former ones have nothing left to do
         */
        CompletionStage<?> show(List<PolicyInstance> policies, List<Plugin> plugins);
    }

    /** That a bundle has a policy at each of these points; or would have, if it could be installed. */
    private record Promise(Optional<Bundle> bundle, PolicyOrigin origin, List<PolicyPoint> points) {}

    public PluginRegistry(Stage stage) {
        this.stage = stage;
    }

    synchronized void add(ServiceReference<?> reference, Plugin plugin) {
        plugins.put(reference, plugin);
        showIfCounts(plugin.bundle());
    }

    synchronized void remove(ServiceReference<?> reference) {
        Plugin plugin = plugins.remove(reference);
        if (plugin != null) {
            showIfCounts(plugin.bundle());
        }
    }

    /** Counts a bundle in place of whichever had this key, in one change. Its questions wait whenever it is away. */
    synchronized CompletionStage<?> admit(Object key, Bundle bundle, List<PolicyPoint> points) {
        promises.put(key, new Promise(Optional.of(bundle), Plugin.origin(Plugin.name(bundle), bundle), points));
        return show();
    }

    /** Keeps the places of policies that cannot be started, so that their questions fail. */
    synchronized CompletionStage<?> reserve(String name, boolean shadow, List<PolicyPoint> points) {
        promises.put(name, new Promise(Optional.empty(), new PolicyOrigin(name, "", "", shadow), points));
        return show();
    }

    synchronized CompletionStage<?> dismiss(Object key) {
        promises.remove(key);
        return show();
    }

    /** Takes no lock, because the resolver calls it with the framework's held. */
    boolean admitted(Bundle bundle) {
        return promises.values().stream().anyMatch(promise -> promise.bundle().equals(Optional.of(bundle)));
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
    synchronized List<PolicyPoint> vacancies(Object key) {
        Promise promise = promises.get(key);
        List<PolicyPoint> vacant = new ArrayList<>();
        if (promise != null) {
            vacant.addAll(promise.points());
            promise.bundle().map(this::points).orElse(List.of()).forEach(vacant::remove);
        }
        return vacant;
    }

    /** The bundles that have plug-ins and did not come from {@code deploy/}. */
    synchronized List<Bundle> strangers() {
        return plugins.values().stream()
                .map(Plugin::bundle)
                .filter(bundle -> !BundleLocations.deployed(bundle))
                .distinct()
                .toList();
    }

    private void showIfCounts(Bundle bundle) {
        if (counts(bundle)) {
            show();
        }
    }

    private boolean counts(Bundle bundle) {
        return !BundleLocations.deployed(bundle) || admitted(bundle);
    }

    private CompletionStage<?> show() {
        List<Plugin> counted = plugins.values().stream()
                .filter(plugin -> counts(plugin.bundle()))
                .toList();
        List<PolicyInstance> policies =
                new ArrayList<>(counted.stream().flatMap(Plugin::policies).toList());
        promises.forEach((key, promise) ->
                vacancies(key).forEach(point -> policies.add(PolicyInstance.away(point, promise.origin()))));
        return stage.show(policies, counted);
    }
}
