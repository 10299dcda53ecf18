package org.callsign.site.internal;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.site.FileStamp;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Problem;
import org.callsign.site.SavedText;
import org.callsign.site.internal.documents.Documents;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.YamlTree;

/** The files that make a site. */
public final class HomeFolder {
    private static final String DOCUMENTS = "documents";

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
        return new Contents(stored().addTo(written.site()), written.sections(), written.warnings());
    }

    /** What the operator wrote. */
    Contents readWritten() {
        Reading reading = new Reading();
        Optional<Node> file = reading.attempt(() -> YamlTree.parse(
                Contents.SITE_FILE,
                SavedText.decode(Contents.SITE_FILE, bytes(Contents.SITE_FILE)),
                environment,
                reading));
        Documents documents = new Documents(reading);
        for (Path document : reading.attempt(this::documents).orElse(List.of())) {
            String name = home.relativize(document).toString().replace(File.separatorChar, '/');
            if (name.toLowerCase(Locale.ROOT).endsWith(".xml")) {
                documents.add(name, () -> bytes(name));
            } else {
                reading.warn(new Problem(name, 0, "left out, because its name does not end in .xml"));
            }
        }
        if (file.isEmpty()) {
            reading.finish();
        }
        return Contents.of(file.orElseThrow(), documents.parts(), reading);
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
        long stamp = stamp(home.resolve(Contents.SITE_FILE));
        try {
            for (Path document : documents()) {
                stamp = 31 * stamp + stamp(document);
            }
            return stamp;
        } catch (InvalidSiteException unreadable) {
            return ~stamp;
        }
    }

    /** The files at any depth, leaving out the hidden files and folders that editors and mounted volumes make. */
    private List<Path> documents() {
        Path folder = home.resolve(DOCUMENTS);
        if (Files.notExists(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(file -> !isHidden(folder.relativize(file)) && !Files.isDirectory(file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw unreadable(DOCUMENTS, e);
        } catch (UncheckedIOException e) {
            throw unreadable(DOCUMENTS, requireNonNull(e.getCause()));
        }
    }

    private static boolean isHidden(Path file) {
        return (File.separator + file).contains(File.separator + ".");
    }

    private static long stamp(Path file) {
        return 1_000_003L * file.hashCode() + FileStamp.of(file).hashCode();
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
