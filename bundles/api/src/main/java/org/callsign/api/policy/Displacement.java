package org.callsign.api.policy;

import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A take-over is authorised, and one holder must make room. */
@ProviderType
public interface Displacement extends Request {
    /** The alias that is taken over. */
    AliasId alias();

    /** Who takes it over. */
    UserId user();

    /** Who holds the alias now, the longest-standing first. */
    List<UserId> holders();
}
