package org.callsign.ports.affiliation;

import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that follows the affiliations to the groups owned here. */
@ConsumerType
@FunctionalInterface
public interface AffiliationListener {
    /** A user's affiliated clients have changed. */
    void affiliationChanged(GroupId group, UserId user, Set<ClientId> before, Set<ClientId> after);
}
