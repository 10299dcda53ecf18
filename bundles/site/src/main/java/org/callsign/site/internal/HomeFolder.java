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
import org.callsign.site.SiteProblem;
import org.callsign.site.TextFileReader;
import org.callsign.site.internal.documents.SiteDocuments;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;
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
    public HomeFolderContents read() {
        HomeFolderContents written = readWritten();
        return new HomeFolderContents(stored().addTo(written.site()), written.sections(), written.warnings());
    }

    /** What the operator wrote. */
    HomeFolderContents readWritten() {
        ReadContext context = new ReadContext();
        Optional<SiteNode> file = context.attempt(() -> YamlTree.parse(
                HomeFolderContents.SITE_FILE,
                TextFileReader.decode(HomeFolderContents.SITE_FILE, bytes(HomeFolderContents.SITE_FILE)),
                environment,
                context));
        SiteDocuments documents = new SiteDocuments(context);
        for (Path document : context.attempt(this::documents).orElse(List.of())) {
            String name = home.relativize(document).toString().replace(File.separatorChar, '/');
            if (name.toLowerCase(Locale.ROOT).endsWith(".xml")) {
                documents.add(name, () -> bytes(name));
            } else {
                context.warn(new SiteProblem(name, 0, "left out, because its name does not end in .xml"));
            }
        }
        if (file.isEmpty()) {
            context.finish();
        }
        return HomeFolderContents.of(file.orElseThrow(), documents.parts(), context);
    }

    StoredGroups stored() {
        return Files.notExists(home.resolve(StoredGroups.FILE))
                ? StoredGroups.NONE
                : StoredGroups.parse(TextFileReader.decode(StoredGroups.FILE, bytes(StoredGroups.FILE)));
    }

    Path path() {
        return home;
    }

    /** A number that changes when any of the operator's files does, without reading them. */
    long stamp() {
        long stamp = stamp(home.resolve(HomeFolderContents.SITE_FILE));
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
        return new InvalidSiteException(List.of(new SiteProblem(file, 0, cause)));
    }
}
