package org.callsign.site.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Problem;
import org.callsign.site.SavedText;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.YamlTree;

/** The files that make a site. */
public final class HomeFolder {
    private final Path home;
    private final Map<String, String> environment;

    public HomeFolder(Path home) {
        this(home, System.getenv());
    }

    HomeFolder(Path home, Map<String, String> environment) {
        this.home = home;
        this.environment = environment;
    }

    /** The whole site, with the temporary groups that were made at run time. */
    public Contents read() {
        Contents written = readWritten();
        return new Contents(stored().addTo(written.site()), written.sections());
    }

    /** What the operator wrote. */
    Contents readWritten() {
        Reading reading = new Reading();
        Optional<Node> file = reading.attempt(() -> YamlTree.parse(
                Contents.SITE_FILE,
                SavedText.decode(Contents.SITE_FILE, bytes(Contents.SITE_FILE)),
                environment,
                reading));
        if (file.isEmpty()) {
            reading.finish();
        }
        return Contents.of(file.orElseThrow(), List.of(), reading);
    }

    StoredGroups stored() {
        return Files.notExists(home.resolve(StoredGroups.FILE))
                ? StoredGroups.NONE
                : StoredGroups.parse(SavedText.decode(StoredGroups.FILE, bytes(StoredGroups.FILE)));
    }

    Path path() {
        return home;
    }

    /** A number that changes when any of the operator's files does, without reading them. */
    long stamp() {
        return stamp(home.resolve(Contents.SITE_FILE));
    }

    private static long stamp(Path file) {
        try {
            BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
            long modified = seen.lastModifiedTime().to(TimeUnit.NANOSECONDS);
            return 1_000_003 * modified + Objects.hash(file, seen.size(), seen.fileKey(), Files.isReadable(file));
        } catch (IOException missing) {
            return 0;
        }
    }

    private byte[] bytes(String file) {
        try {
            return Files.readAllBytes(home.resolve(file));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private InvalidSiteException unreadable(String file, IOException e) {
        String cause;
        if (e instanceof NoSuchFileException) {
            cause = "there is no such file in " + home;
        } else {
            cause = "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage());
        }
        return new InvalidSiteException(List.of(new Problem(file, 0, cause)));
    }
}
