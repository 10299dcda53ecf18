package org.callsign.policy.deploy;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * A jar with its configuration. They are started, switched to and archived together.
 *
 * @param configurations by PID
 */
record PluginRelease(FileContent jar, Map<String, FileContent> configurations) {
    /** Without the configurations that none of these PIDs names. */
    PluginRelease using(Set<String> pids) {
        Map<String, FileContent> used = new HashMap<>(configurations);
        used.keySet().retainAll(pids);
        return new PluginRelease(jar, used);
    }
}
