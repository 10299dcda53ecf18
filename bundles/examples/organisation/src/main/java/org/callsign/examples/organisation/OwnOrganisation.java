package org.callsign.examples.organisation;

import java.util.Optional;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Lets a functional alias that belongs to an organisation be resolved only from that organisation. */
@Component(configurationPid = "org.callsign.examples.organisation")
public final class OwnOrganisation implements AliasResolutionPolicy {
    private final String attribute;
    private final boolean exemptsEmergencies;

    /** The keys of {@code deploy/org.callsign.examples.organisation.cfg}. */
    public @interface Config {
        /** The attribute of users and aliases that names their organisation. */
        String attribute() default "organisation";

        /** Whether emergency calls are {@code exempt} or {@code checked} like any other. */
        String emergencies() default "exempt";
    }

    @Activate
    public OwnOrganisation(Config config) {
        this(config.attribute(), config.emergencies());
    }

    // A throw from here refuses the new configuration, and the old one stays in force.
    OwnOrganisation(String attribute, String emergencies) {
        if (attribute.isBlank()) {
            throw new IllegalArgumentException("attribute must not be empty");
        }
        this.attribute = attribute;
        exemptsEmergencies = switch (emergencies) {
            case "exempt" -> true;
            case "checked" -> false;
            default ->
                throw new IllegalArgumentException(
                        "emergencies must be exempt or checked, not \"" + emergencies + "\"");
        };
    }

    @Override
    public Decision decide(AliasResolution request) {
        Optional<String> owner = request.attribute(request.alias(), attribute);
        if (owner.isEmpty() || (request.emergency() && exemptsEmergencies)) {
            return Decision.abstain();
        }
        if (request.requester()
                .flatMap(user -> request.attribute(user, attribute))
                .equals(owner)) {
            return Decision.allow();
        }
        String requester = request.requester().map(UserId::toString).orElse("an unnamed requester");
        return Decision.deny(requester + " is not in " + attribute + " " + owner.get());
    }
}
