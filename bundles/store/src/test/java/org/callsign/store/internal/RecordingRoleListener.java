package org.callsign.store.internal;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Objects;
import org.callsign.kernel.Store;

final class RecordingRoleListener implements NodeRoleListener {
    volatile Store store;
    volatile boolean standingBy;

    @Override
    public void serve(Store given) {
        standingBy = false;
        store = given;
    }

    @Override
    public void standBy() {
        store = null;
        standingBy = true;
    }

    @Override
    public void stopServing() {
        store = null;
    }

    Store awaitStore() {
        return await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(30))
                .until(() -> store, Objects::nonNull);
    }
}
