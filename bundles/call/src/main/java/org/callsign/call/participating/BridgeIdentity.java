package org.callsign.call.participating;

import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.priority.PriorityPermissions;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/**
 * The user and the call that a {@link ParticipatingBridge} serves. It is stored with the bridge.
 *
 * @param group none in a private or first-to-answer call
 * @param caller who has called the user privately, if anyone
 * @param peer the controlling PSI of the server that controls the call, unless that is this one
 */
public record BridgeIdentity(UserId user, Optional<GroupId> group, Optional<UserId> caller, Optional<Uri> peer) {
    static BridgeIdentity inGroup(UserId user, GroupId group, Optional<Peer> peer) {
        return new BridgeIdentity(user, Optional.of(group), Optional.empty(), peer.map(Peer::controlling));
    }

    /** A peer that controls the call cannot know what the user's profile allows. */
    OriginatingChecks originatingChecks(CallContext context) {
        return new OriginatingChecks(
                context, user, () -> peer.isEmpty() ? PriorityPermissions.ALL : permissions(context.site()));
    }

    private PriorityPermissions permissions(Site site) {
        return group.map(id -> PriorityPermissions.inGroup(site, user, id))
                .orElseGet(() -> PriorityPermissions.inPrivateCall(
                        site, user, caller.stream().toList()));
    }
}
