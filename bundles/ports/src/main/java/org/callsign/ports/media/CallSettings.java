package org.callsign.ports.media;

import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.site.Group;
import org.callsign.site.GroupSettings;
import org.callsign.site.ServiceConfiguration;

/**
 * What kind of call a session carries. The settings last as long as the session.
 *
 * @param temporary whether this is the controlling function of a temporary group, whose floor waits for {@link
 *     MediaSession#ready()}; false for a constituent's session
 * @param group none for a private or first-to-answer call
 */
public record CallSettings(
        CallType type, boolean temporary, ServiceConfiguration service, Optional<GroupSettings> group) {
    /** A private or first-to-answer call. */
    public static CallSettings privateCall(ServiceConfiguration service) {
        return new CallSettings(CallType.PRIVATE, false, service, Optional.empty());
    }

    /** A prearranged, chat or broadcast call of this group. */
    public static CallSettings groupCall(CallType type, Group group, ServiceConfiguration service) {
        return new CallSettings(type, group.temporary(), service, Optional.of(group.settings()));
    }
}
