package org.callsign.api.policy;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A policy's answer to an authorisation. Any deny wins; otherwise any allow; otherwise the site decides. */
public final class Decision {
    private static final Decision ALLOW = new Decision(Effect.ALLOW, "");
    private static final Decision ABSTAIN = new Decision(Effect.ABSTAIN, "");

    private final Effect effect;
    private final String reason;

    private Decision(Effect effect, String reason) {
        this.effect = effect;
        this.reason = reason;
    }

    /** Permits the request, unless another policy denies it. Each policy interface says what that widens. */
    public static Decision allow() {
        return ALLOW;
    }

    /**
     * Refuses the request.
     *
     * @param reason for the decision log; it is never sent to the user
     */
    public static Decision deny(String reason) {
        return new Decision(Effect.DENY, requireNonNull(reason, "a denial needs a reason"));
    }

    /** Leaves the request to other policies and the site. */
    public static Decision abstain() {
        return ABSTAIN;
    }

    /** Which of the three answers this is. */
    public Effect effect() {
        return effect;
    }

    /** Why the request is denied; empty text otherwise. */
    public String reason() {
        return reason;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Decision decision && effect == decision.effect && reason.equals(decision.reason);
    }

    @Override
    public int hashCode() {
        return Objects.hash(effect, reason);
    }

    @Override
    public String toString() {
        return effect.name().toLowerCase(Locale.ROOT) + (reason.isEmpty() ? "" : ": " + reason);
    }

    /** The three answers. */
    public enum Effect {
        /** See {@link Decision#allow}. */
        ALLOW,
        /** See {@link Decision#deny}. */
        DENY,
        /** See {@link Decision#abstain}. */
        ABSTAIN
    }
}
