package org.callsign.ports.policy;

import java.util.function.Supplier;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/** The one door to the operator's policies. Registered only once the deployed policies are in force. */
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
}
