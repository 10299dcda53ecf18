package org.callsign.policy.deploy;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * A jar with its configuration: what is started, switched to and kept as one.
 *
 * @param configurations by PID
 */
record Release(Content jar, Map<String, Content> configurations) {
    /** Without the configurations that none of these PIDs names. */
    Release using(Set<String> pids) {
        Map<String, Content> used = new HashMap<>(configurations);
        used.keySet().retainAll(pids);
        return new Release(jar, used);
    }
}
