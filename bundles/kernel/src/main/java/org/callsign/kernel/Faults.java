package org.callsign.kernel;

import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Reports faults to health, the console and the metrics. Each fault is logged when it appears. Any thread. */
@ProviderType
public interface Faults {
    /** How long a refusal shows after the last of its kind. */
    Duration REFUSAL_SHOWN_FOR = Duration.ofSeconds(30);

    /** Shows a fault until it is cleared or the bundle stops. It replaces the bundle's fault with an equal key. */
    void raise(Object key, Fault fault);

    void clear(Object key);

    /** Counts one piece of work that was refused or dropped just now. Cheap enough to call for each. */
    void refused(Fault fault);

    /** The faults of all bundles that show at present. */
    List<Fault> current();

    /** The refusals since this node took charge, one entry for each part and cause. */
    List<Count> refusals();

    /** How often work was refused for one cause. */
    record Count(String part, String cause, long count) {}
}
