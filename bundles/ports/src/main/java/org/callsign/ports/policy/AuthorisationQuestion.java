package org.callsign.ports.policy;

import org.callsign.api.policy.Decision;

/** A question of whether something may be done. */
public non-sealed interface AuthorisationQuestion extends Question<Verdict> {
    /** Runs one policy of this point. */
    Decision putTo(Object policy);

    /** Whether a policy that fails is passed over, as in an emergency, rather than taken to deny. */
    default boolean failsOpen() {
        return false;
    }
}
