package org.callsign.policy.dispatch;

/**
 * Where a policy comes from. Holds only text, so that the decision log keeps no class loader alive.
 *
 * @param name its component or class
 * @param shadow whether it is asked but its answers are not enforced
 */
public record PolicyOrigin(String name, String bundle, String version, boolean shadow) {}
