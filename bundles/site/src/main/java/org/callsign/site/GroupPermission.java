package org.callsign.site;

/**
 * The actions of a group document's rules (TS 24.481 7.2), named without {@code allow-} or {@code on-network-allow-}.
 */
public enum GroupPermission {
    INITIATE_CONFERENCE,
    JOIN_HANDLING,
    MCPTT_EMERGENCY_CALL,
    IMMINENT_PERIL_CALL,
    MCPTT_EMERGENCY_ALERT,
    CONFERENCE_STATE,
    GETTING_AFFILIATION_LIST,
    GETTING_MEMBER_LIST
}
