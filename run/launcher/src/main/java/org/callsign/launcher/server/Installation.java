package org.callsign.launcher.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files of the distribution that this launcher is part of. */
public final class Installation {
    private Installation() {}

    public static Path path(String name) {
        String root = System.getProperty("callsign.install");
        if (root == null) {
            throw new IllegalArgumentException("the launcher must be run by bin/callsign");
        }
        return Path.of(root, name);
    }

    public static String version() {
        return Installation.class.getPackage().getImplementationVersion();
    }

    /** The jars in one of its folders, in the order of their names. */
    public static List<Path> jars(String folder) throws IOException {
        try (Stream<Path> files = Files.list(path(folder))) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }
}
