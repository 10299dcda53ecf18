package org.callsign.api.policy;

import java.util.List;
import java.util.Map;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants to join a group call that is full. */
@ProviderType
public interface Preemption extends Request {
    /** The group whose call is full. */
    GroupId group();

    /** Who wants to join. */
    UserId user();

    /** How urgent the newcomer's request is. */
    Urgency urgency();

    /** Who could be removed, in the order they joined. */
    List<UserId> participants();

    /** The priority in the group of the newcomer and of each participant, from 0 to 255, the highest. */
    Map<UserId, Integer> priorities();
}
