package org.callsign.testkit;

import java.time.Instant;
import java.util.Map;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.policy.Request;

/** The time and the site in which a request is made. */
record Setting(Instant time, Map<Uri, Map<String, String>> attributes) {
    /** A request that takes both from its setting. */
    interface Holder extends Request {
        Setting setting();

        @Override
        default Instant time() {
            return setting().time();
        }

        @Override
        default Map<String, String> attributes(Identity identity) {
            return setting().attributes().getOrDefault(identity.uri(), Map.of());
        }
    }
}
