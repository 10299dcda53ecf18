package org.callsign.sip.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.sip.SipCounters.Cause;
import org.callsign.sip.SipFlow;

/** Applies the rate limit to each source before anything is parsed or queued. Called on the sockets' threads. */
public final class IngressLimiter {
    private static final int BURST_SECONDS = 5;
    private static final int REFUSALS_PER_SECOND = 20;
    private static final double BYTES_PER_REQUEST = 8192;

    /** A response costs less than a request: we asked for it, and one call can bring many from behind one NAT. */
    private static final double RESPONSE_COST = 0.1;

    private static final byte[] STATUS_LINE = "SIP/".getBytes(UTF_8);

    final TransportLimits limits;
    final RejectionCounters rejections;
    private final Predicate<String> servers;
    private final Consumer<RawMessage> packets;
    private final RateLimiter<String> requests;
    private final RateLimiter<String> refusals;

    /** @param servers whether an address is that of a core or a peer */
    public IngressLimiter(
            TransportLimits limits,
            RejectionCounters rejections,
            Predicate<String> servers,
            Consumer<RawMessage> packets) {
        this.limits = limits;
        this.rejections = rejections;
        this.servers = servers;
        this.packets = packets;
        InstantSource clock = MonotonicClock.SYSTEM;
        Duration second = Duration.ofSeconds(1);
        requests = new RateLimiter<>(clock, second.dividedBy(limits.rate()), (long) limits.rate() * BURST_SECONDS);
        refusals = new RateLimiter<>(clock, second.dividedBy(REFUSALS_PER_SECOND), REFUSALS_PER_SECOND);
    }

    boolean isServer(String address) {
        return servers.test(address);
    }

    void arrived(byte[] bytes, SipFlow flow, boolean tooLarge) {
        boolean server = isServer(flow.remote().host());
        Optional<Cause> exceededLimit = tooLarge ? Optional.of(Cause.TOO_LARGE) : Optional.empty();
        if (!server) {
            String source = HostResolver.source(flow.remote().host());
            if (!requests.take(source, cost(bytes))) {
                if (!refusals.take(source, 1)) {
                    rejections.add(Cause.RATE, RejectionCounters.OVER_RATE);
                    return;
                }
                exceededLimit = Optional.of(Cause.RATE);
            }
        }
        packets.accept(new RawMessage(ByteBuffer.wrap(bytes), flow, server, exceededLimit));
    }

    private static double cost(byte[] bytes) {
        boolean response = Arrays.mismatch(bytes, STATUS_LINE) == STATUS_LINE.length;
        return Math.max(response ? RESPONSE_COST : 1, bytes.length / BYTES_PER_REQUEST);
    }
}
