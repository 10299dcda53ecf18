package org.callsign.site;

import java.util.Optional;
import org.callsign.api.Identity;
import org.callsign.api.Uri;

/** Where a user may direct one kind of emergency request: anywhere, to one group or user, or nowhere. */
public record EmergencyTarget(boolean any, Optional<Uri> only) {
    public static final EmergencyTarget ANY = new EmergencyTarget(true, Optional.empty());
    public static final EmergencyTarget NONE = new EmergencyTarget(false, Optional.empty());

    public boolean permits(Identity target) {
        return any || only.filter(target.uri()::equals).isPresent();
    }
}
