package org.callsign.sip.internal;

import static java.util.stream.Collectors.toSet;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells whether an address belongs to a host, without ever waiting for a name server. */
public final class Hosts {
    private static final Logger LOG = LoggerFactory.getLogger(Hosts.class);
    private static final Duration FRESH = Duration.ofSeconds(30);

    private final Map<String, Known> known = new ConcurrentHashMap<>();
    private final InstantSource clock;

    private record Known(Set<String> addresses, Instant until) {}

    Hosts(InstantSource clock) {
        this.clock = clock;
    }

    /** Whether this is a literal address and no name. */
    public static boolean isAddress(String host) {
        return host.indexOf(':') >= 0 || host.chars().allMatch(c -> c == '.' || (c >= '0' && c <= '9'));
    }

    /** @param address as {@link InetAddress#getHostAddress} writes it */
    boolean has(String host, String address) {
        if (host.equals(address)) {
            return true;
        }
        return (isAddress(host) ? lookUp(host) : named(host)).contains(address);
    }

    /** What is known of a name. A stale entry serves while it is looked up again. */
    Set<String> named(String host) {
        Known entry = known.getOrDefault(host, new Known(Set.of(), Instant.MIN));
        Instant now = clock.instant();
        if (now.isAfter(entry.until())) {
            known.put(host, new Known(entry.addresses(), now.plus(FRESH)));
            Thread lookUp = new Thread(() -> refresh(host, now.plus(FRESH)), "callsign-names");
            lookUp.setDaemon(true);
            lookUp.start();
        }
        return entry.addresses();
    }

    private void refresh(String host, Instant until) {
        Set<String> found = lookUp(host);
        if (!found.isEmpty()) {
            known.put(host, new Known(found, until));
        }
    }

    private static Set<String> lookUp(String host) {
        try {
            return Arrays.stream(InetAddress.getAllByName(host))
                    .map(InetAddress::getHostAddress)
                    .collect(toSet());
        } catch (UnknownHostException e) {
            LOG.warn("The host {} has no address", host);
            return Set.of();
        }
    }
}
