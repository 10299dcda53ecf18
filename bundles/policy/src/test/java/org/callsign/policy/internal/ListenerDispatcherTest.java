package org.callsign.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.event.AliasChange;
import org.callsign.api.event.AliasListener;
import org.callsign.policy.deploy.Plugin;
import org.callsign.policy.dispatch.PolicyOrigin;
import org.callsign.ports.policy.HolderChange;
import org.junit.jupiter.api.Test;

class ListenerDispatcherTest {
    private final Deque<Runnable> threads = new ArrayDeque<>();
    private final ListenerDispatcher listenerDispatcher = new ListenerDispatcher(threads::add);
    private final List<Long> heard = new ArrayList<>();
    private final Plugin good = plugin(change -> heard.add(change.time().getEpochSecond()));

    @Test
    void aListenerThatIsStuckHoldsOneThreadAndDelaysNoOther() {
        listenerDispatcher.putInForce(List.of(plugin(change -> {}), good));

        announce(3);

        assertThat(threads).hasSize(2);
        threads.removeLast().run();
        assertThat(heard).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aListenerThatThrowsGetsTheNextEvent() {
        listenerDispatcher.putInForce(List.of(plugin(change -> {
            heard.add(change.time().getEpochSecond());
            throw new StackOverflowError();
        })));

        announce(2);
        threads.remove().run();

        assertThat(heard).containsExactly(0L, 1L);
    }

    @Test
    void aListenerThatIsFarBehindMissesTheNewest() {
        listenerDispatcher.putInForce(List.of(good));

        announce(10_001);
        threads.remove().run();

        assertThat(heard).hasSize(10_000).endsWith(9_999L);
    }

    @Test
    void aRemovedListenerStillGetsItsQueuedEvents() {
        listenerDispatcher.putInForce(List.of(good));
        announce(1);

        CompletableFuture<Void> drained = listenerDispatcher.putInForce(List.of());
        announce(1);
        assertThat(drained).isNotDone();
        threads.remove().run();

        assertThat(drained).isDone();
        assertThat(heard).containsExactly(0L);
    }

    private void announce(int count) {
        for (int i = 0; i < count; i++) {
            listenerDispatcher.aliasChanged(new HolderChange(
                    AliasId.of("sip:chief@x.org"),
                    UserId.of("sip:ann@x.org"),
                    AliasChange.Kind.ACTIVATED,
                    Instant.ofEpochSecond(i)));
        }
    }

    private static Plugin plugin(AliasListener listener) {
        return new Plugin(
                null,
                new PolicyOrigin("Listener", "", "", false),
                0,
                List.of(AliasListener.class.getName()),
                Optional.of(listener));
    }
}
