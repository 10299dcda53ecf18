package org.callsign.sip.internal;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.api.Uri;
import org.callsign.sip.net.Allowances;
import org.callsign.sip.net.Hosts;
import org.callsign.site.Endpoint;

/**
 * Slows the guessing of passwords. Only the guesser's own address pays, so nobody can lock a user out from elsewhere;
 * and behind a shared address, the port that the user last proved itself from goes on working. Any thread.
 */
final class Guesses {
    private final Allowances<String> atOneUser;
    private final Allowances<String> atAnyUser;

    /** Only for the site's users, and without the parameters that a sender may add to an identity. */
    private final Map<String, Endpoint> lastProven = new ConcurrentHashMap<>();

    Guesses(InstantSource clock) {
        atOneUser = new Allowances<>(clock, Duration.ofMinutes(1), 10);
        atAnyUser = new Allowances<>(clock, Duration.ofSeconds(1), 100);
    }

    boolean mayTry(Uri identity, Endpoint from) {
        return from.equals(lastProven.get(identity.canonical()))
                || (atOneUser.hasLeft(key(identity, from)) && atAnyUser.hasLeft(Hosts.source(from.host())));
    }

    void wrong(Uri identity, Endpoint from) {
        lastProven.remove(identity.canonical(), from);
        atOneUser.take(key(identity, from), 1);
        atAnyUser.take(Hosts.source(from.host()), 1);
    }

    void right(Uri identity, Endpoint from) {
        lastProven.put(identity.canonical(), from);
    }

    /** The identity is a stranger's text, of any length. */
    private static String key(Uri identity, Endpoint from) {
        return Hosts.source(from.host()) + " " + identity.hashCode();
    }
}
