package org.callsign.sip.internal;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.api.Uri;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.net.RateLimiter;
import org.callsign.site.Endpoint;

/**
 * Slows password guessing. Only the guesser's own address is throttled, so nobody can lock a user out from elsewhere.
 * Behind a shared address, the port from which the user last authenticated is exempt. Any thread.
 */
final class LoginThrottle {
    private final RateLimiter<String> perSourceAndUser;
    private final RateLimiter<String> perSource;

    /** Only for the site's users, and without the parameters that a sender may add to an identity. */
    private final Map<String, Endpoint> lastAuthenticatedFrom = new ConcurrentHashMap<>();

    LoginThrottle(InstantSource clock) {
        perSourceAndUser = new RateLimiter<>(clock, Duration.ofMinutes(1), 10);
        perSource = new RateLimiter<>(clock, Duration.ofSeconds(1), 100);
    }

    boolean mayTry(Uri identity, Endpoint from) {
        return from.equals(lastAuthenticatedFrom.get(identity.canonical()))
                || (perSourceAndUser.hasLeft(key(identity, from))
                        && perSource.hasLeft(HostResolver.source(from.host())));
    }

    void recordFailure(Uri identity, Endpoint from) {
        lastAuthenticatedFrom.remove(identity.canonical(), from);
        perSourceAndUser.take(key(identity, from), 1);
        perSource.take(HostResolver.source(from.host()), 1);
    }

    void recordSuccess(Uri identity, Endpoint from) {
        lastAuthenticatedFrom.put(identity.canonical(), from);
    }

    /** Hashes the identity, because an unauthenticated sender chooses it and it can have any length. */
    private static String key(Uri identity, Endpoint from) {
        return HostResolver.source(from.host()) + " " + identity.hashCode();
    }
}
