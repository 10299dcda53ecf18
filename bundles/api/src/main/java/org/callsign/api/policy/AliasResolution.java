package org.callsign.api.policy;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** Someone wants to know who holds a functional alias, or to call it. */
@ProviderType
public interface AliasResolution extends Request {
    /** The alias to resolve. */
    AliasId alias();

    /** The caller or subscriber. Another server need not name one. */
    Optional<UserId> requester();

    /**
     * The controlling PSI of the peer server that asks. Empty when this server asks.
     *
     * @since 1.1
     */
    default Optional<Uri> peer() {
        return Optional.empty();
    }

    /** Who holds the alias now, the longest-standing first. */
    List<UserId> holders();

    /** Whether this is for an emergency call. */
    boolean emergency();
}
