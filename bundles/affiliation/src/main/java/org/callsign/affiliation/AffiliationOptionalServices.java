package org.callsign.affiliation;

import java.util.List;
import java.util.Optional;
import org.callsign.ports.affiliation.AffiliationListener;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.GroupActivities;
import org.callsign.ports.registration.Registrations;

/** The other features, each of which may be stopped at any moment. */
interface AffiliationOptionalServices {
    Optional<Registrations> registrations();

    Optional<Aliases> aliases();

    Optional<GroupActivities> activities();

    List<AffiliationListener> listeners();
}
