package org.callsign.examples.idle;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.api.UserId;
import org.callsign.api.event.CallListener;
import org.callsign.api.event.CallRecord;
import org.callsign.api.policy.Ringing;
import org.callsign.api.policy.RingingPolicy;
import org.callsign.api.view.CallView;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Shares the calls to a functional alias out among its holders: whoever has been idle longest rings. */
@Component(configurationPid = "org.callsign.examples.idle")
public final class LongestIdle implements RingingPolicy, CallListener {
    private final Map<UserId, Instant> lastCallEnded = new ConcurrentHashMap<>();
    private final int ring;

    // Optional and dynamic, so that this policy stays while the bundle behind the view is updated.
    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable CallView calls;

    /** The keys of {@code deploy/org.callsign.examples.idle.cfg}. */
    public @interface Config {
        /** How many holders ring. */
        int ring() default 1;
    }

    @Activate
    public LongestIdle(Config config) {
        this(config.ring());
    }

    LongestIdle(int ring) {
        if (ring < 1) {
            throw new IllegalArgumentException("ring must be 1 or more: " + ring);
        }
        this.ring = ring;
    }

    @Override
    public void callEnded(CallRecord call) {
        call.participants().forEach(user -> lastCallEnded.put(user, call.ended()));
    }

    /** Abstains, so that everyone rings, in an emergency and when nobody is idle. */
    @Override
    public Optional<List<UserId>> select(Ringing request) {
        if (request.emergency()) {
            return Optional.empty();
        }
        List<UserId> chosen = request.holders().stream()
                .map(user -> Map.entry(user, lastCallEnded.getOrDefault(user, Instant.MIN)))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .filter(this::idle)
                .limit(ring)
                .toList();
        return chosen.isEmpty() ? Optional.empty() : Optional.of(chosen);
    }

    private boolean idle(UserId user) {
        CallView view = calls;
        return view == null || view.calls(user).isEmpty();
    }
}
