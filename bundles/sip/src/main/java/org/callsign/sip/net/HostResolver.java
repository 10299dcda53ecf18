package org.callsign.sip.net;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Resolves and caches host names, and never blocks its caller on DNS. Any thread. */
public final class HostResolver {
    private static final Logger LOG = LoggerFactory.getLogger(HostResolver.class);
    private static final Duration CACHE_TTL = Duration.ofSeconds(30);
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(2);
    private static final int IPV6_NETWORK_BYTES = 8;

    private final Map<String, CachedHost> names = new ConcurrentHashMap<>();
    private final InstantSource clock;
    private final Function<String, List<InetAddress>> resolver;

    public HostResolver(InstantSource clock) {
        this(clock, HostResolver::lookUp);
    }

    /** @param resolver gives a name's addresses, and may block */
    public HostResolver(InstantSource clock, Function<String, List<InetAddress>> resolver) {
        this.resolver = resolver;
        this.clock = clock;
    }

    /** Whether this is an IP address literal, not a host name. */
    public static boolean isAddress(String host) {
        for (int i = 0; i < host.length(); i++) {
            if (host.charAt(i) != '.' && (host.charAt(i) < '0' || host.charAt(i) > '9')) {
                return host.indexOf(':') >= 0;
            }
        }
        return true;
    }

    /** The host of a URI, with an IPv6 address written as {@link InetAddress#getHostAddress} has it. */
    public static String inUri(String host) {
        try {
            // In brackets, the text can only be taken as a literal.
            return host.startsWith("[") ? InetAddress.getByName(host).getHostAddress() : host;
        } catch (UnknownHostException notAnAddress) {
            return host;
        }
    }

    /** The key under which limits count an address: an IPv4 address, or the /64 that one IPv6 subscriber has. */
    public static String source(String address) {
        if (address.indexOf(':') >= 0 && lookUp(address).get(0) instanceof Inet6Address six) {
            return HexFormat.of().formatHex(six.getAddress(), 0, IPV6_NETWORK_BYTES);
        }
        return address;
    }

    /** @param address as {@link InetAddress#getHostAddress} writes it */
    public boolean has(String host, String address) {
        return host.equals(address)
                || known(host).stream().anyMatch(own -> own.getHostAddress().equals(address));
    }

    /** The cached addresses of a host. A stale entry is returned while it is looked up again. */
    public List<InetAddress> known(String host) {
        return isAddress(host)
                ? lookUp(host)
                : names.computeIfAbsent(host, CachedHost::new).known();
    }

    /** Gives a host's addresses, or none, as soon as they are known. Actions for one host keep their order. */
    void whenKnown(String host, Consumer<List<InetAddress>> action) {
        if (isAddress(host)) {
            action.accept(lookUp(host));
        } else {
            names.computeIfAbsent(host, CachedHost::new).whenKnown(action);
        }
    }

    /** Lists this address of a host first from now on, because it has answered. */
    void prefer(String host, InetAddress address) {
        CachedHost name = names.get(host);
        if (name != null) {
            name.prefer(address);
        }
    }

    private static List<InetAddress> startingWith(InetAddress first, List<InetAddress> all) {
        return all.stream()
                .sorted(Comparator.comparing(address -> !address.equals(first)))
                .toList();
    }

    private static List<InetAddress> lookUp(String host) {
        try {
            return List.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException e) {
            LOG.warn("The host {} has no address", host);
            return List.of();
        }
    }

    private final class CachedHost {
        private final String host;
        private final Queue<Consumer<List<InetAddress>>> waiting = new ArrayDeque<>();
        private List<InetAddress> addresses = List.of();
        private Instant expires = Instant.MIN;
        private boolean resolving;

        CachedHost(String host) {
            this.host = host;
        }

        synchronized List<InetAddress> known() {
            if (!resolving && clock.instant().isAfter(expires)) {
                resolving = true;
                SocketThreads.start("callsign-names", () -> resolved(resolver.apply(host)));
            }
            return addresses;
        }

        synchronized void whenKnown(Consumer<List<InetAddress>> action) {
            if (known().isEmpty() && resolving) {
                waiting.add(action);
            } else {
                action.accept(addresses);
            }
        }

        synchronized void prefer(InetAddress address) {
            addresses = startingWith(address, addresses);
        }

        private synchronized void resolved(List<InetAddress> answer) {
            resolving = false;
            expires = clock.instant().plus(answer.isEmpty() ? RETRY_INTERVAL : CACHE_TTL);
            if (!answer.isEmpty()) {
                addresses = addresses.isEmpty() ? answer : startingWith(addresses.get(0), answer);
            }
            while (!waiting.isEmpty()) {
                waiting.remove().accept(addresses);
            }
        }
    }
}
