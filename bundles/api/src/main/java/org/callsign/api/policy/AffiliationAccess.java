package org.callsign.api.policy;

import java.util.List;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/** A user wants to see or change another user's affiliations. */
@ProviderType
public interface AffiliationAccess extends Request {
    /** What the requester wants to do. */
    Action action();

    /** Who acts. */
    UserId requester();

    /** Whose affiliations these are. */
    UserId user();

    /** The groups that a change or a recommendation names. */
    List<GroupId> groups();

    /** What one user can do to another's affiliations. */
    enum Action {
        /** Subscribe to them: the permission {@code request-affiliated-groups}. */
        SEE,
        /** Change them, in mandatory mode: {@code request-to-affiliate-other-users}. */
        CHANGE,
        /** Ask the user to change them, in negotiated mode: {@code recommend-to-affiliate-other-users}. */
        RECOMMEND
    }
}
