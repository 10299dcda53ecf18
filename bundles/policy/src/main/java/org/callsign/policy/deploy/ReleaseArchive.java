package org.callsign.policy.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.policy.dispatch.PolicyPoint;

/**
 * The last good release of each jar, and the jar before it. Each jar has a folder whose files are named by their
 * digests. An index, replaced atomically, says what each file is.
 */
final class ReleaseArchive {
    private static final String INDEX = "index.properties";
    private static final String CONFIGURATION = "cfg.";

    private final Path root;

    /** @param points where the release answered, so that those questions are refused if it will not start again */
    record ArchivedRelease(PluginRelease release, List<PolicyPoint> points, Optional<FileContent> previous) {}

    ReleaseArchive(Path root) {
        this.root = root;
    }

    Set<String> names() throws IOException {
        return list(root).stream()
                .map(folder -> URLDecoder.decode(folder.getFileName().toString(), UTF_8))
                .collect(toSet());
    }

    Optional<ArchivedRelease> read(String name) throws IOException {
        Path folder = folder(name);
        if (!Files.exists(folder.resolve(INDEX))) {
            return Optional.empty();
        }
        Properties index = new Properties();
        index.load(new ByteArrayInputStream(Files.readAllBytes(folder.resolve(INDEX))));
        Map<String, FileContent> configurations = new HashMap<>();
        for (String key : index.stringPropertyNames()) {
            if (key.startsWith(CONFIGURATION)) {
                configurations.put(key.substring(CONFIGURATION.length()), content(folder, index, key));
            }
        }
        return Optional.of(new ArchivedRelease(
                new PluginRelease(content(folder, index, "jar"), configurations),
                Stream.of(index.getProperty("points", "").split(" "))
                        .map(PolicyPoint::named)
                        .flatMap(Optional::stream)
                        .toList(),
                index.containsKey("previous") ? Optional.of(content(folder, index, "previous")) : Optional.empty()));
    }

    void keep(String name, ArchivedRelease archived) throws IOException {
        Path folder = Files.createDirectories(folder(name));
        Map<String, FileContent> contents =
                new HashMap<>(Map.of("jar", archived.release().jar()));
        archived.previous().ifPresent(jar -> contents.put("previous", jar));
        archived.release().configurations().forEach((pid, content) -> contents.put(CONFIGURATION + pid, content));
        Properties index = new Properties();
        index.setProperty(
                "points", archived.points().stream().map(PolicyPoint::toString).collect(joining(" ")));
        for (Map.Entry<String, FileContent> entry : contents.entrySet()) {
            index.setProperty(entry.getKey(), entry.getValue().digest());
            write(folder.resolve(entry.getValue().digest()), entry.getValue().bytes());
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        index.store(text, null);
        write(folder.resolve(INDEX), text.toByteArray());
        sync(folder);
        for (Path file : list(folder)) {
            if (!file.endsWith(INDEX) && !index.containsValue(file.getFileName().toString())) {
                Files.delete(file);
            }
        }
    }

    void forget(String name) throws IOException {
        Files.deleteIfExists(folder(name).resolve(INDEX));
        for (Path file : list(folder(name))) {
            Files.delete(file);
        }
        Files.deleteIfExists(folder(name));
    }

    /** Writes atomically: after a crash the file has either the old bytes or the new. */
    static void write(Path file, byte[] bytes) throws IOException {
        Path scratch = file.resolveSibling("." + file.getFileName() + ".new");
        try (FileOutputStream out = new FileOutputStream(scratch.toFile())) {
            out.write(bytes);
            out.getFD().sync();
        }
        Files.move(scratch, file, ATOMIC_MOVE);
    }

    private static void sync(Path folder) throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(folder)) {
                channel.force(true);
            }
        }
    }

    private static FileContent content(Path folder, Properties index, String key) throws IOException {
        return new FileContent(Files.readAllBytes(folder.resolve(index.getProperty(key, key))));
    }

    private static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }

    private Path folder(String name) {
        return root.resolve(URLEncoder.encode(name, UTF_8));
    }
}
