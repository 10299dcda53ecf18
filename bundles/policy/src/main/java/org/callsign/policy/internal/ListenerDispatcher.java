package org.callsign.policy.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.callsign.api.event.AliasChange;
import org.callsign.api.event.AliasListener;
import org.callsign.api.event.CallListener;
import org.callsign.api.event.CallRecord;
import org.callsign.policy.deploy.Plugin;
import org.callsign.policy.dispatch.Bulkhead;
import org.callsign.policy.log.RateLimitedWarnings;
import org.callsign.ports.policy.PluginEventPublisher;
import org.slf4j.LoggerFactory;

/** Gives each of the operator's listeners its events through a bulkhead of its own. */
final class ListenerDispatcher implements PluginEventPublisher {
    private static final int BACKLOG = 10_000;

    private final RateLimitedWarnings warnings =
            new RateLimitedWarnings(LoggerFactory.getLogger(ListenerDispatcher.class));
    private final Executor threads;
    private List<BoundListener> listeners = List.of();

    private record BoundListener(Plugin plugin, Bulkhead bulkhead) {}

    ListenerDispatcher(Executor threads) {
        this.threads = threads;
    }

    /** @return completes once the listeners that are leaving have received all their queued events */
    synchronized CompletableFuture<Void> putInForce(List<Plugin> plugins) {
        List<BoundListener> leaving = new ArrayList<>(listeners);
        List<BoundListener> next = new ArrayList<>();
        for (Plugin plugin : plugins) {
            if (plugin.as(CallListener.class).isPresent()
                    || plugin.as(AliasListener.class).isPresent()) {
                Optional<BoundListener> known =
                        leaving.stream().filter(bound -> same(bound, plugin)).findAny();
                known.ifPresent(
                        bound -> leaving.removeIf(other -> other.bulkhead().equals(bound.bulkhead())));
                next.add(new BoundListener(
                        plugin, known.map(BoundListener::bulkhead).orElseGet(() -> new Bulkhead(threads, 1, BACKLOG))));
            }
        }
        listeners = next;
        return CompletableFuture.allOf(
                leaving.stream().map(ListenerDispatcher::drained).toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void callEnded(CallRecord call) {
        publish(CallListener.class, listener -> listener.callEnded(call));
    }

    @Override
    public void aliasChanged(AliasChange change) {
        publish(AliasListener.class, listener -> listener.aliasChanged(change));
    }

    private synchronized <L> void publish(Class<L> type, Consumer<L> event) {
        for (BoundListener bound : listeners) {
            String name = bound.plugin().origin().name();
            Optional<L> listener = bound.plugin().as(type);
            if (listener.isPresent() && !bound.bulkhead().offer(() -> deliver(name, listener.get(), event))) {
                warnings.warn(name, "Listener " + name + " is " + BACKLOG + " events behind, and misses new ones");
            }
        }
    }

    private <L> void deliver(String name, L listener, Consumer<L> event) {
        try {
            event.accept(listener);
        } catch (Throwable thrown) {
            warnings.warn(name, "Listener " + name + " threw " + thrown);
        }
    }

    private static boolean same(BoundListener bound, Plugin plugin) {
        return bound.plugin().service().orElseThrow() == plugin.service().orElseThrow();
    }

    private static CompletableFuture<Boolean> drained(BoundListener bound) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        if (!bound.bulkhead().offer(() -> done.complete(true))) {
            done.complete(false);
        }
        return done;
    }
}
