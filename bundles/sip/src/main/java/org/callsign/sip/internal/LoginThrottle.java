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
 * Slows the guessing of passwords. Only the guesser's own address pays, so nobody can lock a user out from elsewhere;
 * and behind a shared address, the port that the user last proved itself from goes on working. Any thread.
 */
final class LoginThrottle {
    private final RateLimiter<String> atOneUser;
    private final RateLimiter<String> atAnyUser;

    /** Only for the site's users, and without the parameters that a sender may add to an identity. */
    private final Map<String, Endpoint> lastProven = new ConcurrentHashMap<>();

    LoginThrottle(InstantSource clock) {
        atOneUser = new RateLimiter<>(clock, Duration.ofMinutes(1), 10);
        atAnyUser = new RateLimiter<>(clock, Duration.ofSeconds(1), 100);
    }

    boolean mayTry(Uri identity, Endpoint from) {
        return from.equals(lastProven.get(identity.canonical()))
                || (atOneUser.hasLeft(key(identity, from)) && atAnyUser.hasLeft(HostResolver.source(from.host())));
    }

    void wrong(Uri identity, Endpoint from) {
        lastProven.remove(identity.canonical(), from);
        atOneUser.take(key(identity, from), 1);
        atAnyUser.take(HostResolver.source(from.host()), 1);
    }

    void right(Uri identity, Endpoint from) {
        lastProven.put(identity.canonical(), from);
    }

    /** The identity is a stranger's text, of any length. */
    private static String key(Uri identity, Endpoint from) {
        return HostResolver.source(from.host()) + " " + identity.hashCode();
    }
}
