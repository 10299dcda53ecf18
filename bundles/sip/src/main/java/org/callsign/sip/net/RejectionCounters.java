package org.callsign.sip.net;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.callsign.kernel.Fault;
import org.callsign.sip.SipCounters;

/** Counts rejected messages and connections by cause. Any thread. */
public final class RejectionCounters {
    public static final Fault OVER_RATE = fault("rate", "An address sends more requests than sip.rate allows.");
    public static final Fault TOO_LARGE = fault("too_large", "A SIP message is over the limit on its size or headers.");
    public static final Fault RECEIVE_QUEUE_FULL =
            fault("receive_queue_full", "SIP messages are dropped, because too many wait to be parsed.");
    public static final Fault SEND_QUEUE_FULL =
            fault("send_queue_full", "SIP requests fail, because too many wait to be sent.");
    public static final Fault TOO_LARGE_FOR_UDP = fault(
            "too_large_for_udp", "A SIP message does not fit a datagram, and its receiver has no TCP connection.");
    static final Fault TOO_MANY_CONNECTIONS =
            fault("connections", "Connections are closed, because sip.connections or one address's limit is reached.");
    static final Fault SLOW_READER = fault("slow_reader", "A connection is closed, because its far end does not read.");
    static final Fault UNFINISHED =
            fault("unfinished_messages", "Connections are closed, because unfinished messages take too much memory.");

    private final Map<SipCounters.Cause, LongAdder> counts = new ConcurrentHashMap<>();

    private final Consumer<Fault> faults;

    /** @param faults receives a fault for each rejection that a limit causes */
    public RejectionCounters(Consumer<Fault> faults) {
        this.faults = faults;
    }

    /** Counts a rejection that a limit caused, and reports its fault. */
    public void add(SipCounters.Cause cause, Fault fault) {
        add(cause);
        faults.accept(fault);
    }

    public void add(SipCounters.Cause cause) {
        adder(cause).increment();
    }

    public long of(SipCounters.Cause cause) {
        return adder(cause).sum();
    }

    private static Fault fault(String cause, String message) {
        return new Fault("sip", cause, message);
    }

    private LongAdder adder(SipCounters.Cause cause) {
        return counts.computeIfAbsent(cause, first -> new LongAdder());
    }
}
