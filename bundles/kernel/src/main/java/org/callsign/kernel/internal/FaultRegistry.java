package org.callsign.kernel.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every bundle's faults. It does not need the loop, so it can be read while the loop is stuck. */
final class FaultRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(FaultRegistry.class);
    private static final long SHOWN_NANOS = Faults.REFUSAL_SHOWN_FOR.toNanos();

    private final LoopClocks time;
    private final Map<Key, Fault> raised = new LinkedHashMap<>();
    private final Map<Kind, Refusals> refusals = new LinkedHashMap<>();

    FaultRegistry(LoopClocks time) {
        this.time = time;
    }

    /** The registry as one owner sees it: its keys are apart from those of other owners. */
    Faults of(Object owner) {
        return new OwnedFaults(owner);
    }

    synchronized void clearAll(Object owner) {
        raised.keySet().removeIf(key -> key.owner().equals(owner));
    }

    private static void log(Fault fault) {
        LOG.warn("Fault in {}: {}", fault.part(), fault.message());
    }

    private record Key(Object owner, Object key) {}

    private record Kind(String part, String cause) {}

    private record Refusals(Fault last, long lastAt, long count) {
        boolean shownAt(long now) {
            return now - lastAt < SHOWN_NANOS;
        }
    }

    private final class OwnedFaults implements Faults {
        private final Object owner;

        OwnedFaults(Object owner) {
            this.owner = owner;
        }

        @Override
        public void raise(Object key, Fault fault) {
            Fault before;
            synchronized (FaultRegistry.this) {
                before = raised.put(new Key(owner, key), fault);
            }
            if (before == null || !before.cause().equals(fault.cause())) {
                log(fault);
            }
        }

        @Override
        public void clear(Object key) {
            Fault before;
            synchronized (FaultRegistry.this) {
                before = raised.remove(new Key(owner, key));
            }
            if (before != null) {
                LOG.info("A fault in {} has ended: {}", before.part(), before.cause());
            }
        }

        @Override
        public void refused(Fault fault) {
            Kind kind = new Kind(fault.part(), fault.cause());
            long now = time.elapsedNanos();
            Refusals before;
            synchronized (FaultRegistry.this) {
                before = refusals.get(kind);
                refusals.put(kind, new Refusals(fault, now, before == null ? 1 : before.count() + 1));
            }
            if (before == null || !before.shownAt(now)) {
                log(fault);
            }
        }

        @Override
        public List<Fault> current() {
            long now = time.elapsedNanos();
            synchronized (FaultRegistry.this) {
                Stream<Fault> recent = refusals.values().stream()
                        .filter(refused -> refused.shownAt(now))
                        .map(Refusals::last);
                return Stream.concat(raised.values().stream(), recent)
                        .distinct()
                        .toList();
            }
        }

        @Override
        public List<Count> refusals() {
            synchronized (FaultRegistry.this) {
                return refusals.values().stream()
                        .map(refused ->
                                new Count(refused.last().part(), refused.last().cause(), refused.count()))
                        .toList();
            }
        }
    }
}
