package org.callsign.ports.policy;

import java.util.function.Supplier;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/** The only way to ask the operator's policies. Registered only once the deployed policies are in force. */
@ProviderType
public interface Policies {
    /**
     * Asks the policies, and always answers exactly once. Called on the loop.
     *
     * <p>The supplier is called on the loop, at once, and again if the policies or the site change before the answer
     * is delivered. So it reads the current site, and copes with whatever has gone meanwhile. With no policy for the
     * point, the reply is sent before this method returns.
     */
    <A> void ask(Supplier<? extends Question<A>> question, Reply<A> reply);

    /**
     * Asks again about something that was already granted, after a swap, a site edit or a restart. Called on the loop,
     * with any number of questions at once: they are paced by the answers, and give way to those of {@link #ask}.
     *
     * <p>The reply is sent at most once, and only with a conclusive answer from the site and the policies then in
     * force. While a policy fails or is late, the question is kept and asked later, so nothing should wait for the
     * reply. One policy's denial is conclusive even if another failed.
     *
     * <p>The supplier is called in later steps, perhaps several times. So it reads the current state, and copes with
     * whatever has gone meanwhile.
     *
     * @return to be withdrawn when the state ends, before it is asked about anew, and when the caller stops
     */
    <A> PendingQuestion askAgain(Supplier<? extends Question<A>> question, Reply<A> reply);
}
