package org.callsign.policy.deploy;

import java.util.UUID;
import org.osgi.framework.Bundle;

/** Recognises deployed bundles by their locations. Each installed copy gets a new location. */
final class BundleLocations {
    private static final String DEPLOYED = "callsign-deploy:";
    private static final String SHADOW = DEPLOYED + "shadow:";

    private BundleLocations() {}

    static String fresh(boolean shadow) {
        return (shadow ? SHADOW : DEPLOYED) + UUID.randomUUID();
    }

    static boolean deployed(Bundle bundle) {
        return bundle.getLocation().startsWith(DEPLOYED);
    }

    static boolean shadow(Bundle bundle) {
        return bundle.getLocation().startsWith(SHADOW);
    }
}
