package org.callsign.sip.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.SipFeature;

/**
 * Holds the requests that come during a start or a take-over until the features are there. A refusal would reach the
 * user, since a core makes a 500 of a 503 (RFC 3261 16.7). Used on the loop.
 */
final class StartupBuffer {
    /** A feature that has not come by now counts as stopped. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Set<SipFeature> awaited = EnumSet.allOf(SipFeature.class);
    private final List<Held> held = new ArrayList<>();
    private final Timer patience;

    private record Held(SipFeature feature, Runnable step) {}

    StartupBuffer(Loop loop) {
        patience = loop.after(PATIENCE, () -> EnumSet.allOf(SipFeature.class).forEach(this::stopAwaiting));
    }

    /** Runs a step now, or in its turn once that feature can serve. */
    void whenOpen(SipFeature feature, Runnable step) {
        if (isOpen(feature)) {
            step.run();
        } else {
            held.add(new Held(feature, step));
        }
    }

    void stopAwaiting(SipFeature feature) {
        awaited.remove(feature);
        if (awaited.isEmpty()) {
            patience.cancel();
        }
        List<Held> waiting = List.copyOf(held);
        held.clear();
        waiting.forEach(request -> whenOpen(request.feature(), request.step()));
    }

    /** The features rely on each other, but none on the conference function. */
    private boolean isOpen(SipFeature feature) {
        return awaited.isEmpty() || (feature != SipFeature.CONFERENCE && awaited.equals(Set.of(SipFeature.CONFERENCE)));
    }
}
