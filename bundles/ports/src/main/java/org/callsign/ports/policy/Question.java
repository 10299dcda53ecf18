package org.callsign.ports.policy;

import java.util.Map;
import java.util.function.Function;
import org.callsign.api.Identity;
import org.callsign.api.policy.Request;

/**
 * A request to the policies of one point. Immutable, because it is read off the loop.
 *
 * @param <A> the combined answer
 */
public sealed interface Question<A> extends Request permits AuthorisationQuestion, SelectionQuestion {
    /** The interface of the policies that answer this question. */
    Class<?> point();

    /** The attributes in the immutable site that was in force when the question was made. */
    Function<Identity, Map<String, String>> site();

    @Override
    default Map<String, String> attributes(Identity identity) {
        return site().apply(identity);
    }
}
