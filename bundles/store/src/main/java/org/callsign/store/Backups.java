package org.callsign.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.callsign.store.internal.Database;
import org.callsign.store.internal.SqliteFile;
import org.callsign.store.internal.StoreSettings;

/** Copies a store to and from a file. The file is an SQLite store, whichever database the rows came from. */
public final class Backups {
    private Backups() {}

    /**
     * Writes a consistent snapshot of the store to a new file, whether or not the server is running.
     *
     * @param configuration the properties of the PID {@code org.callsign.store}
     * @return how many rows were copied
     */
    public static long backup(Map<String, ?> configuration, Path file) throws IOException {
        Database source = StoreSettings.of(configuration).database();
        if (Files.exists(file)) {
            throw new IOException(file + " already exists; choose a new name for the backup");
        }
        if (!Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
            throw new IOException("the folder for " + file + " does not exist");
        }
        return SqliteFile.create(file, source);
    }

    /**
     * Makes the store hold exactly the rows of a backup, or changes nothing. Refused while a server is using the store.
     *
     * @param configuration the properties of the PID {@code org.callsign.store}
     * @param replace whether rows that the store already has may be discarded
     * @return how many rows were copied
     */
    public static long restore(Map<String, ?> configuration, Path file, boolean replace) throws IOException {
        return StoreSettings.of(configuration).database().restore(new SqliteFile(file), replace);
    }
}
