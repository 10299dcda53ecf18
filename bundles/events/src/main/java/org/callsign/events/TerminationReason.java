package org.callsign.events;

import java.util.Locale;
import java.util.Optional;
import org.callsign.sip.SipRequest;

/** Why a notifier ends a subscription (RFC 6665 4.1.3). */
public enum TerminationReason {
    /** It has run out, or the subscriber has ended it. */
    TIMEOUT,
    REJECTED,
    NORESOURCE,
    /** The subscriber should try again at once. */
    DEACTIVATED;

    String header() {
        return "terminated;reason=" + name().toLowerCase(Locale.ROOT);
    }

    /** The termination that a NOTIFY announces, if any. One without a known reason invites another try. */
    public static Optional<TerminationReason> of(SipRequest notify) {
        return notify.headers()
                .value("Subscription-State")
                .filter(state -> state.value().equalsIgnoreCase("terminated"))
                .map(state -> switch (state.parameter("reason").orElse("").toLowerCase(Locale.ROOT)) {
                    case "rejected" -> REJECTED;
                    case "noresource", "invariant" -> NORESOURCE;
                    case "timeout" -> TIMEOUT;
                    default -> DEACTIVATED;
                });
    }
}
