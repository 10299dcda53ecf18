package org.callsign.ports.affiliation;

import java.util.List;
import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/** The participating function's view: the affiliations of the users served here. */
@ProviderType
public interface ServedAffiliations {
    /** One client's affiliation to one group. */
    record Affiliated(ClientId client, GroupId group) {}

    /** The affiliations that the groups' owners have confirmed. */
    List<Affiliated> of(UserId user);

    /** The user's clients that are affiliating or affiliated to a group (TS 24.379 9.2.2.2.11). */
    Set<ClientId> clients(UserId user, GroupId group);

    /**
     * Begins an implicit affiliation (9.2.2.2.12), for a request that is about to go to the group's owner. Answers
     * false, and changes nothing, if N2 leaves no room. After true, call {@link #settle}.
     */
    void beginImplicit(UserId user, ClientId client, GroupId group, boolean emergency, Reply<Boolean> admitted);

    /** Completes or undoes an implicit affiliation, by that request's outcome (9.2.2.2.13, 9.2.2.2.14). */
    void settle(UserId user, ClientId client, GroupId group, boolean accepted);

    /** De-affiliates a client at the operator's request, and says whether it was affiliated. */
    boolean deaffiliate(UserId user, ClientId client, GroupId group);
}
