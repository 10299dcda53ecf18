package org.callsign.admin.trace;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipObserver;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.osgi.service.component.annotations.Component;

/** Counts every SIP message, and remembers the latest. */
@Component(service = {SipObserver.class, SipTrace.class})
public final class SipTrace implements SipObserver {
    /** Each is copied by a collection of the young generation, so more would lengthen its pauses. */
    static final int SIZE = 4096;

    /** Any other method is counted as {@code other}, so that a sender cannot make up metrics. */
    private static final Set<String> METHODS = Set.of(
            "ACK",
            "BYE",
            "CANCEL",
            "INFO",
            "INVITE",
            "MESSAGE",
            "NOTIFY",
            "OPTIONS",
            "PRACK",
            "PUBLISH",
            "REFER",
            "REGISTER",
            "SUBSCRIBE",
            "UPDATE");

    private final TraceRingBuffer ring = new TraceRingBuffer(SIZE);
    private final TraceRateLimiter rateLimiter = new TraceRateLimiter(SIZE);
    private final Map<Kind, AtomicLong> counts = new ConcurrentHashMap<>();
    private final AtomicLong last = new AtomicLong();

    /** The key of a counter: the method of a request, or the status of a response. The unused one is empty or 0. */
    public record Kind(boolean sent, String method, int status) {}

    @Override
    public void received(SipMessage message, SipFlow flow) {
        add(false, message, flow);
    }

    @Override
    public void sent(SipMessage message, SipFlow flow) {
        add(true, message, flow);
    }

    public Map<Kind, AtomicLong> counts() {
        return Collections.unmodifiableMap(counts);
    }

    /** The entries after this ID. */
    List<TraceEntry> since(long id) {
        rateLimiter.read(System.currentTimeMillis());
        return ring.between(id, last.get());
    }

    private void add(boolean sent, SipMessage message, SipFlow flow) {
        long now = System.currentTimeMillis();
        if (rateLimiter.allows(now)) {
            long id = last.get() + 1;
            ring.add(new TraceEntry(id, now, sent, message, flow));
            last.set(id);
        }
        counts.computeIfAbsent(kind(sent, message), first -> new AtomicLong()).incrementAndGet();
    }

    private static Kind kind(boolean sent, SipMessage message) {
        if (message instanceof SipRequest request) {
            return new Kind(sent, METHODS.contains(request.method()) ? request.method() : "other", 0);
        }
        int status = ((SipResponse) message).status();
        return new Kind(sent, "", Math.max(100, Math.min(699, status)));
    }
}
