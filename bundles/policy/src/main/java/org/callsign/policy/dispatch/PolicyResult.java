package org.callsign.policy.dispatch;

import java.util.Optional;
import org.callsign.api.policy.Decision;
import org.callsign.ports.policy.AuthorisationQuestion;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.SelectionQuestion;
import org.jspecify.annotations.Nullable;

/**
 * One policy's answer to a question, or its failure.
 *
 * @param choice what a selection chose, already checked
 * @param reason why it denied, or how it failed
 */
public record PolicyResult(PolicyOrigin origin, Kind kind, Optional<Object> choice, String reason, long nanos) {
    /** The answers that a policy can give, and its failure to give one. */
    public enum Kind {
        ALLOW,
        DENY,
        ABSTAIN,
        CHOICE,
        FAILED
    }

    /** Runs an operator's code, so never on the loop. */
    static PolicyResult of(PolicyOrigin origin, Object service, Question<?> question) {
        long start = System.nanoTime();
        try {
            if (question instanceof AuthorisationQuestion authorisation) {
                return decided(origin, authorisation.putTo(service), start);
            }
            return selected(origin, service, (SelectionQuestion<?>) question, start);
        } catch (Throwable thrown) {
            StackTraceElement[] trace = thrown.getStackTrace();
            return failed(origin, "threw " + thrown + (trace.length == 0 ? "" : " at " + trace[0]), since(start));
        }
    }

    static PolicyResult failed(PolicyOrigin origin, String how, long nanos) {
        return new PolicyResult(origin, Kind.FAILED, Optional.empty(), how, nanos);
    }

    private static PolicyResult decided(PolicyOrigin origin, @Nullable Decision decision, long start) {
        if (decision == null) {
            return failed(origin, "returned null", since(start));
        }
        Kind kind = switch (decision.effect()) {
            case ALLOW -> Kind.ALLOW;
            case DENY -> Kind.DENY;
            case ABSTAIN -> Kind.ABSTAIN;
        };
        return new PolicyResult(origin, kind, Optional.empty(), decision.reason(), since(start));
    }

    private static <T> PolicyResult selected(
            PolicyOrigin origin, Object service, SelectionQuestion<T> question, long start) {
        Optional<Optional<T>> answer = Optional.ofNullable(question.putTo(service));
        if (answer.isEmpty()) {
            return failed(origin, "returned null", since(start));
        }
        try {
            Optional<Object> choice = answer.get().map(question::checked);
            return new PolicyResult(origin, choice.isEmpty() ? Kind.ABSTAIN : Kind.CHOICE, choice, "", since(start));
        } catch (IllegalArgumentException notOnOffer) {
            return failed(origin, String.valueOf(notOnOffer.getMessage()), since(start));
        }
    }

    private static long since(long start) {
        return System.nanoTime() - start;
    }
}
