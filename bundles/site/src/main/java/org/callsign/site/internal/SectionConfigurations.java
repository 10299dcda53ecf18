package org.callsign.site.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;

/** Hands the server sections to Configuration Admin. */
record SectionConfigurations(ConfigurationAdmin admin) {
    /** An update restarts a component, so a section that has not changed is left alone. */
    void publish(Map<String, Map<String, Object>> configurations) {
        configurations.forEach((pid, properties) -> {
            try {
                admin.getConfiguration(pid, "?").updateIfDifferent(FrameworkUtil.asDictionary(properties));
            } catch (IOException e) {
                throw new UncheckedIOException("cannot configure " + pid, e);
            }
        });
    }
}
