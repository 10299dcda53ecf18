package org.callsign.api.policy;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** Someone subscribes to the status of a user's functional aliases. */
@ProviderType
public interface AliasStatus extends Request {
    /** Who subscribes. */
    UserId requester();

    /** Whose status is wanted. */
    UserId user();

    /** The one alias concerned, when its owner asks; empty for all of the user's aliases. */
    Optional<AliasId> alias();
}
