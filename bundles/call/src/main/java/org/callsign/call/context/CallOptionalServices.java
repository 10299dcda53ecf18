package org.callsign.call.context;

import java.util.List;
import java.util.Optional;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.GroupActivityListener;
import org.callsign.ports.call.GroupSessionListener;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.ports.registration.Registrations;

/** The other features, each of which may be stopped at any time. Ask again at each use. */
public interface CallOptionalServices {

    Optional<Registrations> registrations();

    Optional<Aliases> aliases();

    Optional<ServedAffiliations> servedAffiliations();

    Optional<OwnedAffiliations> ownedAffiliations();

    Optional<PluginEventPublisher> announcements();

    List<GroupSessionListener> sessionListeners();

    List<GroupActivityListener> activityListeners();
}
