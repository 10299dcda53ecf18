package org.callsign.api.policy;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants more groups than the limit N2 allows. */
@ProviderType
public interface AffiliationLimit extends Request {
    /** Whose affiliations these are. */
    UserId user();

    /** The groups wanted by all of the user's clients: the present ones, then the new ones as they were asked for. */
    List<GroupId> candidates();

    /** The candidates that the user already has. */
    List<GroupId> affiliated();

    /** N2: how many may be kept. */
    int limit();

    /** Whether an emergency call or alert needs the new group. */
    boolean emergency();
}
