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
 * Holds the requests that come during a start or a take-over until the features have registered. A refusal would reach
 * the user, since a core turns a 503 into a 500 (RFC 3261 16.7). Used on the loop.
 */
final class StartupBuffer {
    /** A feature that has not registered within this time counts as stopped. */
    private static final Duration STARTUP_TIMEOUT = Duration.ofSeconds(10);

    private final Set<SipFeature> awaited = EnumSet.allOf(SipFeature.class);
    private final List<Held> held = new ArrayList<>();
    private final Timer timeout;

    private record Held(SipFeature feature, Runnable step) {}

    StartupBuffer(Loop loop) {
        timeout = loop.after(
                STARTUP_TIMEOUT, () -> EnumSet.allOf(SipFeature.class).forEach(this::stopAwaiting));
    }

    /** Runs a step now, or in its turn once that feature can serve. */
    void whenReady(SipFeature feature, Runnable step) {
        if (isReady(feature)) {
            step.run();
        } else {
            held.add(new Held(feature, step));
        }
    }

    void stopAwaiting(SipFeature feature) {
        awaited.remove(feature);
        if (awaited.isEmpty()) {
            timeout.cancel();
        }
        List<Held> waiting = List.copyOf(held);
        held.clear();
        waiting.forEach(request -> whenReady(request.feature(), request.step()));
    }

    /** The features rely on each other, but none on the conference function. */
    private boolean isReady(SipFeature feature) {
        return awaited.isEmpty() || (feature != SipFeature.CONFERENCE && awaited.equals(Set.of(SipFeature.CONFERENCE)));
    }
}
