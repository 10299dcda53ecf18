package org.callsign.api.policy;

import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A call to a functional alias is about to ring its holders. */
@ProviderType
public interface Ringing extends Request {
    /** The alias that is called. */
    AliasId alias();

    /** Who calls. */
    UserId caller();

    /** The holders who could be rung. */
    List<UserId> holders();

    /** Whether this is an emergency call. */
    boolean emergency();
}
