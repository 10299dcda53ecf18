package org.callsign.events;

import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Compatibility;
import org.callsign.site.Site;

/** How long publications, subscriptions and registrations last. */
public final class Lifetimes {
    /** What RFC 3856 and RFC 4575 grant a request that names no lifetime. */
    public static final long USUAL = 3600;

    /** The MCOP SDK keeps its timers as milliseconds in 31 bits, and stops them all when one overflows. */
    private static final long MAX_SECONDS_FOR_MCOP = 2_000_000;

    private static final SipResponse TOO_BRIEF = SipResponse.of(423).with("Min-Expires", Long.toString(Expires.MAX));

    private Lifetimes() {}

    /** The refusal of a request whose Expires is neither 0 nor 2^32 - 1 (TS 24.379 9.2.2.2.3 and its like). */
    public static Optional<SipResponse> refusalIfTooBrief(SipRequest request) {
        long seconds = request.expires().orElse(USUAL);
        return seconds == 0 || seconds == Expires.MAX ? Optional.empty() : Optional.of(TOO_BRIEF);
    }

    /** Whether a request removes, unsubscribes or only fetches. */
    public static boolean isZero(SipRequest request) {
        return request.expires().orElse(USUAL) == 0;
    }

    /**
     * The lifetime to state in a header, capped at what this user's client can read. The state itself lasts as long as
     * was asked, because the MCOP SDK never refreshes an affiliation.
     */
    public static long granted(long seconds, Site site, Optional<UserId> user) {
        return seconds > MAX_SECONDS_FOR_MCOP
                        && user.filter(id -> usesMcop(id, site)).isPresent()
                ? MAX_SECONDS_FOR_MCOP
                : seconds;
    }

    /** Whether a user is served here, with {@code compatibility: mcop}. */
    public static boolean usesMcop(UserId user, Site site) {
        return site.user(user)
                        .filter(entry -> entry.compatibility() == Compatibility.MCOP)
                        .isPresent()
                && site.peerServing(user.uri()).isEmpty();
    }
}
