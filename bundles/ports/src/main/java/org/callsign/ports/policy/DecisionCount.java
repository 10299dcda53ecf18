package org.callsign.ports.policy;

/**
 * How many decisions at one policy point had one outcome, since the policy bundle started.
 *
 * @param outcome {@code allow}, {@code deny} or {@code abstain}; for a selection {@code choice} or {@code default};
 *     {@code failed} if a policy's failure settled it
 */
public record DecisionCount(String point, String outcome, long count) {}
