package org.callsign.ports.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.ports.media.Talker;
import org.osgi.annotation.versioning.ProviderType;

/** What an operator can do to the calls and groups controlled here. Used on the loop. */
@ProviderType
public interface CallControl {
    /** Releases the call with this {@code CallView.Call.id()}, and says whether there was one. */
    boolean end(String callId);

    /** Ends a group's emergency or imminent peril state, tells its members, and says whether it was in one. */
    boolean cancelEmergency(GroupId group);

    /** The groups in the emergency or the imminent peril state. */
    Map<GroupId, Urgency> emergencies();

    /** The pairs of users in the emergency private call state, whether they are in a call or not. */
    List<PrivateEmergency> privateEmergencies();

    /**
     * Ends that state for two users in either order, tells them if they are in a call, and says whether they were in
     * it.
     */
    boolean cancelPrivateEmergency(UserId one, UserId other);

    /** Who has the floor in the call with this ID. */
    Optional<Talker> talker(String callId);
}
