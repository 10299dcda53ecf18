package org.callsign.call.group;

import java.util.List;
import org.callsign.api.UserId;

/**
 * The affiliated members whom a round of invitations left out.
 *
 * @param overLimit whether the group's participant limit left any out
 * @param withoutPorts those for whom no media port was free
 */
record Uninvited(boolean overLimit, List<UserId> withoutPorts) {
    static final Uninvited NOBODY = new Uninvited(false, List.of());

    boolean any() {
        return overLimit || !withoutPorts.isEmpty();
    }
}
