package org.callsign.call.group;

import java.util.List;
import org.callsign.api.UserId;

/**
 * The affiliated members whom a round of invitations left out.
 *
 * @param overLimit whether the group's participant limit left any out
 * @param withoutPorts those for whom no media port was free
 */
record UninvitedMembers(boolean overLimit, List<UserId> withoutPorts) {
    static final UninvitedMembers NOBODY = new UninvitedMembers(false, List.of());

    boolean any() {
        return overLimit || !withoutPorts.isEmpty();
    }
}
