package org.callsign.ports.call;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The group calls in progress, by session identity (TS 24.379 4.5). Used on the loop. A look-up goes by the {@code gr}
 * parameter, which {@link Uri#equals} ignores.
 */
@ProviderType
public interface GroupSessions {
    /** What an identity that the participating function gave its clients stands for. A peer's call may have ended. */
    Optional<SessionLink> mapped(Uri identity);

    /** The call to which the controlling or non-controlling function here gave this identity. */
    Optional<GroupSession> withIdentity(Uri identity);

    /** The call of a group owned here. */
    Optional<GroupSession> of(GroupId group);

    /** The groups in whose calls a user who is served here has a client, or is calling, wherever those calls run. */
    List<GroupId> groupsOf(UserId user);
}
