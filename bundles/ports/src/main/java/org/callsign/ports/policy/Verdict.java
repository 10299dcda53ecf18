package org.callsign.ports.policy;

/** The combined answer of all policies to an authorisation. */
public enum Verdict {
    ALLOW,
    DENY,
    ABSTAIN;

    /** Whether to go ahead, given what the site's own permissions say. Only where an allow widens them. */
    public boolean permits(boolean siteDefault) {
        return this == ALLOW || (this == ABSTAIN && siteDefault);
    }
}
