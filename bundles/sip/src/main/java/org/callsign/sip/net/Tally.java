package org.callsign.sip.net;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.callsign.sip.SipCounters;

/** Counts what is turned away. Any thread. */
public final class Tally {
    private final Map<SipCounters.Cause, LongAdder> counts = new ConcurrentHashMap<>();

    public void add(SipCounters.Cause cause) {
        adder(cause).increment();
    }

    public long of(SipCounters.Cause cause) {
        return adder(cause).sum();
    }

    private LongAdder adder(SipCounters.Cause cause) {
        return counts.computeIfAbsent(cause, first -> new LongAdder());
    }
}
