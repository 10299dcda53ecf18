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

/** Gives each of the operator's listeners its events on a lane of its own. */
final class ListenerDispatcher implements PluginEventPublisher {
    private static final int BACKLOG = 10_000;

    private final RateLimitedWarnings warnings =
            new RateLimitedWarnings(LoggerFactory.getLogger(ListenerDispatcher.class));
    private final Executor threads;
    private List<Ear> ears = List.of();

    private record Ear(Plugin plugin, Bulkhead lane) {}

    ListenerDispatcher(Executor threads) {
        this.threads = threads;
    }

    /** @return completes once the listeners that are leaving have heard all that was meant for them */
    synchronized CompletableFuture<Void> putInForce(List<Plugin> plugins) {
        List<Ear> leaving = new ArrayList<>(ears);
        List<Ear> next = new ArrayList<>();
        for (Plugin plugin : plugins) {
            if (plugin.as(CallListener.class).isPresent()
                    || plugin.as(AliasListener.class).isPresent()) {
                Optional<Ear> known =
                        leaving.stream().filter(ear -> same(ear, plugin)).findAny();
                known.ifPresent(ear -> leaving.removeIf(other -> other.lane().equals(ear.lane())));
                next.add(new Ear(plugin, known.map(Ear::lane).orElseGet(() -> new Bulkhead(threads, 1, BACKLOG))));
            }
        }
        ears = next;
        return CompletableFuture.allOf(
                leaving.stream().map(ListenerDispatcher::drained).toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void callEnded(CallRecord call) {
        announce(CallListener.class, listener -> listener.callEnded(call));
    }

    @Override
    public void aliasChanged(AliasChange change) {
        announce(AliasListener.class, listener -> listener.aliasChanged(change));
    }

    private synchronized <L> void announce(Class<L> type, Consumer<L> event) {
        for (Ear ear : ears) {
            String name = ear.plugin().origin().name();
            Optional<L> listener = ear.plugin().as(type);
            if (listener.isPresent() && !ear.lane().offer(() -> tell(name, listener.get(), event))) {
                warnings.warn(name, "Listener " + name + " is " + BACKLOG + " events behind, and misses new ones");
            }
        }
    }

    private <L> void tell(String name, L listener, Consumer<L> event) {
        try {
            event.accept(listener);
        } catch (Throwable thrown) {
            warnings.warn(name, "Listener " + name + " threw " + thrown);
        }
    }

    private static boolean same(Ear ear, Plugin plugin) {
        return ear.plugin().service().orElseThrow() == plugin.service().orElseThrow();
    }

    private static CompletableFuture<Boolean> drained(Ear ear) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        if (!ear.lane().offer(() -> done.complete(true))) {
            done.complete(false);
        }
        return done;
    }
}
