package org.callsign.ports.alias;

import java.util.Map;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/** Who acts under which functional alias. */
@ProviderType
public interface Aliases {
    /**
     * The aliases that a user is known to hold: all of them for a user served here, and otherwise those that are owned
     * here or bound to a group that is.
     */
    Set<AliasId> heldBy(UserId user);

    /**
     * Whom a call to an alias rings, wherever the alias is owned. The caller is left out, and the policies have been
     * applied.
     */
    void resolve(AliasId alias, UserId caller, boolean emergency, Reply<AliasResolutionResult> reply);

    /** The alias that each user has bound to a group owned here (TS 24.379 9A.4). */
    Map<UserId, AliasId> boundTo(GroupId group);

    /** Deactivates an alias at the operator's request, and says whether the user held it. */
    boolean deactivate(AliasId alias, UserId user);
}
