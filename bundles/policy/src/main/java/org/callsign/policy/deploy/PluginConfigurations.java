package org.callsign.policy.deploy;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands {@code <pid>.cfg} files to Configuration Admin. Each copy of a deployed bundle gets its own, by a targeted PID
 * (OSGi Compendium 104.3.2), so a new configuration can be tried while the old copy goes on answering.
 */
final class PluginConfigurations {
    private static final Logger LOG = LoggerFactory.getLogger(PluginConfigurations.class);

    /** Marks the configurations made here. Its value is the bundle's location, or {@link #SHARED}. */
    private static final String OWNER = ".callsign.deploy";

    private static final String SHARED = "shared";

    private final ConfigurationAdmin admin;
    private Map<String, FileContent> shared = Map.of();

    PluginConfigurations(ConfigurationAdmin admin) {
        this.admin = admin;
    }

    /** Offers a bundle that has yet to start every configuration that can be read. */
    void offer(Bundle bundle, Map<String, FileContent> configurations) throws IOException {
        for (Map.Entry<String, FileContent> entry : configurations.entrySet()) {
            update(entry.getKey() + target(bundle), entry.getKey(), entry.getValue(), bundle.getLocation());
        }
    }

    /** Deletes the configurations that were offered to a bundle, except those with these PIDs. */
    void withdraw(Bundle bundle, Set<String> kept) throws IOException {
        delete(bundle.getLocation(), pid -> !kept.contains(pid.substring(0, pid.indexOf('|'))));
    }

    /** Publishes, under their plain PIDs, the configurations that no deployed component asks for. */
    void share(Map<String, FileContent> configurations) throws IOException {
        if (configurations.equals(shared)) {
            return;
        }
        delete(SHARED, pid -> !configurations.containsKey(pid));
        for (Map.Entry<String, FileContent> entry : configurations.entrySet()) {
            if (!entry.getValue().equals(shared.get(entry.getKey()))) {
                update(entry.getKey(), entry.getKey(), entry.getValue(), SHARED);
            }
        }
        shared = configurations;
    }

    /** Removes what an earlier run left in Configuration Admin's store, unless these files still ask for it. */
    void purge(Set<String> pids) throws IOException {
        delete("*", pid -> !pids.contains(pid));
    }

    private void update(String target, String pid, FileContent content, String owner) throws IOException {
        try {
            Map<String, Object> values = new HashMap<>(CfgFileReader.read(pid, content));
            values.put(OWNER, owner);
            admin.getConfiguration(target, "?").updateIfDifferent(FrameworkUtil.asDictionary(values));
        } catch (DeploymentException refusal) {
            LOG.debug("Passing over a configuration whose own status says why: {}", refusal.reason());
        }
    }

    private void delete(String owner, Predicate<String> pids) throws IOException {
        try {
            Configuration[] found = admin.listConfigurations("(" + OWNER + "=" + owner + ")");
            for (Configuration configuration : found == null ? new Configuration[0] : found) {
                if (pids.test(configuration.getPid())) {
                    configuration.delete();
                }
            }
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String target(Bundle bundle) {
        return "|" + bundle.getSymbolicName() + "|" + bundle.getVersion() + "|" + bundle.getLocation();
    }
}
