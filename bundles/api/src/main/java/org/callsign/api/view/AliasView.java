package org.callsign.api.view;

import java.util.List;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** Who holds which functional alias. */
@ProviderType
public interface AliasView {
    /** The activated aliases of a user whom this server serves. */
    Set<AliasId> aliases(UserId user);

    /** The holders of an alias that this server owns, the longest-standing first. */
    List<UserId> holders(AliasId alias);
}
