package org.callsign.policy.deploy;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.callsign.policy.dispatch.PolicyPoint;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/**
 * A release that has been started.
 *
 * @param pids the configurations that its components ask for, whether or not they exist
 */
record RunningRelease(Bundle bundle, PluginRelease release, Set<String> pids, List<PolicyPoint> points) {
    /** Whether starting this release would change nothing. */
    boolean is(PluginRelease wanted) {
        return release.equals(wanted.using(pids)) && !outdated();
    }

    /** Whether someone has uninstalled it, or a library that it uses has been replaced. */
    private boolean outdated() {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        return wiring == null
                || Objects.requireNonNullElse(wiring.getRequiredWires(null), List.<BundleWire>of()).stream()
                        .anyMatch(wire -> wire.getProvider().getBundle().getState() == Bundle.UNINSTALLED);
    }
}
