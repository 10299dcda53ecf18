package org.callsign.site;

import java.util.Optional;
import java.util.Set;
import org.callsign.api.UserId;

/**
 * A user's place in a group.
 *
 * @param priority 0 to 255; caps the member's floor priority
 * @param required call set-up waits for this member's answer, if affiliated
 * @param affiliationRequired no prearranged call starts unless this member is affiliated
 */
public record GroupMember(
        UserId id,
        int priority,
        Optional<String> participantType,
        boolean required,
        boolean receiveOnly,
        boolean affiliationRequired,
        Set<GroupPermission> permissions) {}
