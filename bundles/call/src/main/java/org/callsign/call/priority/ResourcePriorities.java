package org.callsign.call.priority;

import static org.callsign.call.context.CallRefusedException.require;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.Urgency;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.LegContent;
import org.callsign.sip.SipResponse;
import org.callsign.site.ServiceConfiguration;
import org.callsign.site.Site;

/** The Resource-Priority header (TS 24.379 6.3.3.1.19). */
public final class ResourcePriorities {
    public static final String HEADER = "Resource-Priority";

    private ResourcePriorities() {}

    /** Refuses a Resource-Priority that is higher than both the request's indicators and the current state justify. */
    public static void check(LegContent request, Site site, Urgency asked, Urgency current)
            throws CallRefusedException {
        Urgency grounds = Collections.max(List.of(asked, current));
        Urgency claimed = Stream.of(Urgency.values())
                .filter(urgency -> request.says(HEADER, value(site, urgency)))
                .findFirst()
                .orElse(Urgency.NORMAL);
        require(
                claimed.compareTo(grounds) <= 0,
                SipResponse.refusal(403, "there are no grounds for that Resource-Priority"));
    }

    public static String value(Site site, Urgency urgency) {
        ServiceConfiguration service = site.service();
        return switch (urgency) {
            case EMERGENCY -> service.emergencyResourcePriority().toString();
            case IMMINENT_PERIL -> service.imminentPerilResourcePriority().toString();
            case NORMAL -> service.normalResourcePriority().toString();
        };
    }
}
