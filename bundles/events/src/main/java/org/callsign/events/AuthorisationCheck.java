package org.callsign.events;

import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.ports.policy.PendingQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.Question;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.SipResponse;

/**
 * One check of whether a user may do something, which ends in 200 or a refusal. Used on the loop.
 *
 * <p>A new request is refused when a policy fails. A subscription that is already accepted is not: its check waits for
 * a real answer.
 */
public final class AuthorisationCheck {
    private final Loop loop;
    private final Reply<SipResponse> outcome;
    private final boolean alreadyAccepted;
    private PendingQuestion pending = PendingQuestion.NONE;

    private AuthorisationCheck(Loop loop, Reply<SipResponse> outcome, boolean alreadyAccepted) {
        this.loop = loop;
        this.outcome = outcome;
        this.alreadyAccepted = alreadyAccepted;
    }

    /** The check of a new request. It always has an outcome. */
    public static AuthorisationCheck ofRequest(Loop loop, Reply<SipResponse> outcome) {
        return new AuthorisationCheck(loop, outcome, false);
    }

    /** The check of a subscription that was accepted earlier. It has no outcome while a policy fails. */
    static AuthorisationCheck ofAcceptedSubscription(Loop loop, Reply<SipResponse> outcome) {
        return new AuthorisationCheck(loop, outcome, true);
    }

    /** Ends the check without asking the policies. */
    public void answer(SipResponse response) {
        outcome.send(response);
    }

    /** Ends the check with the response that the policies' verdict leads to. */
    public void ask(
            Policies policies,
            Supplier<? extends Question<Verdict>> question,
            Function<Verdict, SipResponse> response) {
        Reply<Verdict> reply = loop.reply(verdict -> answer(response.apply(verdict)));
        if (alreadyAccepted) {
            pending = policies.askAgain(question, reply);
        } else {
            policies.ask(question, reply);
        }
    }

    /** The outcome is no longer wanted. */
    void withdraw() {
        pending.withdraw();
    }
}
