package org.callsign.ports.affiliation;

import java.util.List;
import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/** The controlling function's view: who is affiliated to the groups owned here. */
@ProviderType
public interface OwnedAffiliations {
    /** The affiliated users, in the order in which they affiliated. */
    List<UserId> users(GroupId group);

    /** A user's affiliated clients (TS 24.379 6.3.6). */
    Set<ClientId> clients(GroupId group, UserId user);

    /** Affiliates a client implicitly (9.2.2.3.7). Answers false if the user is not eligible, or a policy denies it. */
    void affiliate(GroupId group, UserId user, ClientId client, boolean emergency, Reply<Boolean> affiliated);

    /** De-affiliates a client, wherever it is served, at the operator's request; says whether it was affiliated. */
    boolean deaffiliate(GroupId group, UserId user, ClientId client);
}
