package org.callsign.site;

import java.nio.file.Path;
import java.util.Map;
import org.callsign.site.internal.Contents;
import org.callsign.site.internal.HomeFolder;

/** Reads a site without a framework. Each method throws {@link InvalidSiteException} with every problem found. */
public final class SiteReader {
    private SiteReader() {}

    /** The site in a home folder. */
    public static Site read(Path home) {
        return new HomeFolder(home).read().site();
    }

    /** The site in the text of a {@code site.yaml}. */
    public static Site parse(String yaml) {
        return Contents.of(yaml).site();
    }

    /** The server sections of a home folder's site, by PID, as Configuration Admin gets them. */
    public static Map<String, Map<String, Object>> configurations(Path home) {
        return new HomeFolder(home).read().configurations(home);
    }
}
