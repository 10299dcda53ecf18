package org.callsign.api.policy;

import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants a functional alias that has no room for another holder. */
@ProviderType
public interface AliasTakeOver extends Request {
    /** The alias to take over. */
    AliasId alias();

    /** Who would hold it. */
    UserId user();

    /** Who holds the alias now, the longest-standing first. */
    List<UserId> holders();
}
