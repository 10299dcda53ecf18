package org.callsign.itest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The distribution that the build has just made. */
public final class Distribution {
    public static final Path ROOT = Path.of(System.getProperty("callsign.root"), "run/distribution/target/callsign");

    private Distribution() {}

    /** The jars in one of its folders whose names start so. */
    public static List<Path> jars(String folder, String prefix) {
        try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
            return files.filter(file -> file.getFileName().toString().startsWith(prefix)
                            && file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
