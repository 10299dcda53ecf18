package org.callsign.site.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;
import org.callsign.site.internal.keys.ExternalEntries;
import org.callsign.site.internal.keys.SiteKeys;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.YamlTree;

/**
 * What a home folder says.
 *
 * @param sections the properties of each server section, by PID
 * @param warnings what was left out, and why
 */
public record HomeFolderContents(Site site, Map<String, Map<String, Object>> sections, List<SiteProblem> warnings) {
    static final String SITE_FILE = "site.yaml";

    /** The contents of a site file alone. */
    public static HomeFolderContents of(String yaml) {
        ReadContext context = new ReadContext();
        return of(YamlTree.parse(SITE_FILE, yaml, System.getenv(), context), ExternalEntries.NONE, context);
    }

    static HomeFolderContents of(SiteNode file, ExternalEntries documents, ReadContext context) {
        SiteKeys keys = new SiteKeys(file, documents, context);
        HomeFolderContents contents = new HomeFolderContents(keys.site(), keys.sections(), context.warnings());
        context.finish();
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
