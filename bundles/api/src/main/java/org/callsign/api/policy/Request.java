package org.callsign.api.policy;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Identity;
import org.osgi.annotation.versioning.ProviderType;

/** What every request to a policy has. A request is immutable, and shows the site as it was when it was made. */
@ProviderType
public interface Request {
    /** When the request was made. Use this as the time, and a test can choose it. */
    Instant time();

    /** The site's free-form attributes of a user, group or alias; empty for one that the site does not know. */
    Map<String, String> attributes(Identity identity);

    /** One of the {@link #attributes}. */
    default Optional<String> attribute(Identity identity, String name) {
        return Optional.ofNullable(attributes(identity).get(name));
    }
}
