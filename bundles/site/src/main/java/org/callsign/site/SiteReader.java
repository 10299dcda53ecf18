package org.callsign.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.site.internal.HomeFolder;
import org.callsign.site.internal.HomeFolderContents;

/** Reads a site without a framework. A site with problems gives an {@link InvalidSiteException} that has them all. */
public final class SiteReader {
    private SiteReader() {}

    /** The site in a home folder. */
    public static Site read(Path home) {
        return new HomeFolder(home).read().site();
    }

    /**
     * The site in a home folder. Each file or value that is left out of it is given to the consumer, with the reason.
     */
    public static Site read(Path home, Consumer<SiteProblem> warnings) {
        HomeFolderContents contents = new HomeFolder(home).read();
        contents.warnings().forEach(warnings);
        return contents.site();
    }

    /** The site in the text of a {@code site.yaml}. */
    public static Site parse(String yaml) {
        return HomeFolderContents.of(yaml).site();
    }

    /** The server sections of a home folder's site, by PID, as Configuration Admin gets them. */
    public static Map<String, Map<String, Object>> configurations(Path home) {
        return new HomeFolder(home).read().configurations(home);
    }

    /** The JSON Schema of {@code site.yaml}, for editors. */
    public static String schema() {
        try (InputStream schema = requireNonNull(SiteReader.class.getResourceAsStream("site.schema.json"))) {
            return new String(schema.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
