package org.callsign.api.policy;

import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** One of a user's clients is about to be affiliated to a group. */
@ProviderType
public interface Affiliation extends Request {
    /** The group to affiliate to. */
    GroupId group();

    /** A member of the group. */
    UserId user();

    /** Which of the user's clients. */
    ClientId client();

    /** Whether a call or an alert brings the affiliation about. */
    boolean implicit();

    /** Whether that is an emergency call or alert. */
    boolean emergency();
}
