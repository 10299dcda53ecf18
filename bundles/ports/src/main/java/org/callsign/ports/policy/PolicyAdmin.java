package org.callsign.ports.policy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** What an operator can see of the policies and do to them. Called on any thread but the loop. */
@ProviderType
public interface PolicyAdmin {
    /** Each jar and configuration in {@code deploy/}, and each other bundle that has a policy. */
    List<PolicyStatus> policies();

    /** The decisions still in memory, the newest first. A question whose point has no policy is not a decision. */
    List<DecisionRecord> decisions();

    /** A count for each point and outcome that has occurred. */
    List<DecisionCount> decisionCounts();

    /** The name of each policy point, such as {@code alias-resolution}, and the names of its facts. */
    Map<String, List<String>> points();

    /**
     * Asks the policies a question that is neither acted on nor logged, and waits for their answers.
     *
     * @param facts by name, a list separated by commas; a list, an optional fact or a flag may be left out
     * @throws IllegalArgumentException with a message for the operator, if the point or a fact is wrong
     */
    DecisionRecord explain(String point, Map<String, String> facts);

    /**
     * Puts back the jar that was in force before the present one, and waits until it is in force again. If the file in
     * {@code deploy/} was refused, puts back the one that is still in force.
     *
     * @param name the {@link PolicyStatus#name}
     * @throws IllegalArgumentException with a message for the operator, if there is nothing to go back to
     */
    PolicyStatus rollback(String name) throws IOException;
}
