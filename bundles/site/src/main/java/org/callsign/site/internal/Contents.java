package org.callsign.site.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.callsign.site.Problem;
import org.callsign.site.Site;
import org.callsign.site.internal.keys.Parts;
import org.callsign.site.internal.keys.SiteKeys;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.YamlTree;

/**
 * What a home folder says.
 *
 * @param sections the properties of each server section, by PID
 * @param warnings what was left out, and why
 */
public record Contents(Site site, Map<String, Map<String, Object>> sections, List<Problem> warnings) {
    static final String SITE_FILE = "site.yaml";

    /** The contents of a site file alone. */
    public static Contents of(String yaml) {
        Reading reading = new Reading();
        return of(YamlTree.parse(SITE_FILE, yaml, System.getenv(), reading), Parts.NONE, reading);
    }

    static Contents of(Node file, Parts documents, Reading reading) {
        SiteKeys keys = new SiteKeys(file, documents, reading);
        Contents contents = new Contents(keys.site(), keys.sections(), reading.warnings());
        reading.finish();
        return contents;
    }

    /** The sections as Configuration Admin takes them, each with the home folder. */
    public Map<String, Map<String, Object>> configurations(Path home) {
        Map<String, Map<String, Object>> configurations = new LinkedHashMap<>();
        sections.forEach((pid, section) -> {
            Map<String, Object> properties = new TreeMap<>();
            section.forEach((name, value) -> properties.put(
                    name,
                    value instanceof List<?> list
                            ? list.stream().map(Object::toString).toArray(String[]::new)
                            : value));
            properties.put("home", home.toAbsolutePath().normalize().toString());
            if (pid.equals("org.callsign.store")) {
                // Nodes with the same controlling PSI and the same database are one server.
                properties.put("server", site.controlling().canonical());
            }
            configurations.put(pid, properties);
        });
        return configurations;
    }
}
