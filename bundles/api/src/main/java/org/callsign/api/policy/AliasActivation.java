package org.callsign.api.policy;

import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants to activate a functional alias. */
@ProviderType
public interface AliasActivation extends Request {
    /** The alias to activate. */
    AliasId alias();

    /** Who would hold it. */
    UserId user();

    /** Who holds the alias now, the longest-standing first. */
    List<UserId> holders();

    /** Whether the user is on the alias's list, which decides if every policy abstains. */
    boolean listed();
}
