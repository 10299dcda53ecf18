package org.callsign.site;

import java.util.Map;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;

/**
 * A functional alias (TS 24.484 8.4).
 *
 * @param users who may activate it, in the order written
 * @param takeOver whether it may be taken from a holder
 * @param priority rank among aliases; 0 if it has none
 */
public record Alias(
        AliasId id,
        Set<UserId> users,
        int maxHolders,
        boolean takeOver,
        int priority,
        Map<String, String> attributes) {}
