package org.callsign.ports.policy;

/** The combined answer of all policies to an authorisation. */
public enum Verdict {
    ALLOW,
    DENY,
    ABSTAIN;

    /**
     * Whether to go ahead, given what the site's own permissions say. Use it only at points where an allow can widen
     * them.
     */
    public boolean permits(boolean siteDefault) {
        return this == ALLOW || (this == ABSTAIN && siteDefault);
    }
}
