package org.callsign.policy.deploy;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.callsign.site.FileStamp;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches {@code deploy/}, and believes a change only once the file has been left alone for a moment. */
final class DeployFolderWatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DeployFolderWatcher.class);

    /** A jar shows whether it is whole, so this only spares the log. */
    private static final Duration JAR_SETTLES = Duration.ofMillis(20);

    /** Half a configuration looks like a whole one, and many tools delete a file in order to replace it. */
    private static final Duration OTHERS_SETTLE = Duration.ofMillis(400);

    /** Not every file system reports its changes. */
    private static final Duration POLL = Duration.ofMillis(250);

    private static final int LARGEST_MEGABYTES = 128;

    private final Path root;
    private final Optional<WatchService> watcher;
    private final Map<String, Sighting> sightings = new HashMap<>();
    private final Map<String, FileContent> files = new HashMap<>();
    private final Map<String, String> unreadable = new HashMap<>();
    private final Map<String, Long> readAgainAt = new HashMap<>();
    private final Map<String, Object> stamps = new HashMap<>();

    private record Sighting(FileStamp stamp, long settlesAt, boolean believed) {}

    DeployFolderWatcher(Path root) throws IOException {
        this.root = Files.createDirectories(root);
        watcher = watch(root);
    }

    /** @param atOnce whether to believe even the latest changes */
    DeployFolderListing read(boolean atOnce) throws IOException {
        Set<String> names = new HashSet<>(sightings.keySet());
        list("", names);
        list(DeployFolderListing.SHADOW, names);
        long now = System.nanoTime();
        for (String name : names) {
            FileStamp stamp = stamp(name);
            Sighting sighting = sightings.get(name);
            if (sighting == null || !sighting.stamp().equals(stamp)) {
                Duration quiet =
                        name.endsWith(DeployFolderListing.JAR) && !stamp.missing() ? JAR_SETTLES : OTHERS_SETTLE;
                sightings.put(name, new Sighting(stamp, now + quiet.toNanos(), false));
            }
        }
        Map.copyOf(sightings).forEach((name, sighting) -> {
            // The cause of a failed read, such as a lack of file handles, can pass while the file stays the same.
            boolean due = sighting.believed()
                    ? readAgainAt.getOrDefault(name, now + 1) - now <= 0
                    : atOnce || nanosLeft(sighting, now) <= 0;
            if (due) {
                believe(name, sighting.stamp());
            }
        });
        return new DeployFolderListing(Map.copyOf(files), Map.copyOf(unreadable), Map.copyOf(stamps));
    }

    /** How long until there may be something new to read, if no change is reported. */
    Duration patience() {
        long now = System.nanoTime();
        return Duration.ofNanos(sightings.values().stream()
                .filter(sighting -> !sighting.believed())
                .mapToLong(sighting -> nanosLeft(sighting, now))
                .reduce(POLL.toNanos(), Math::min));
    }

    /** Waits for a change, or until this is closed. May overlap the other methods. */
    void await(Duration patience) throws InterruptedException {
        if (watcher.isEmpty()) {
            LockSupport.parkNanos(patience.toNanos());
            return;
        }
        try {
            WatchKey key = watcher.get().poll(patience.toNanos(), TimeUnit.NANOSECONDS);
            if (key != null) {
                key.pollEvents();
                key.reset();
            }
        } catch (ClosedWatchServiceException e) {
            LOG.debug("No longer watching {}", root);
        }
    }

    /** Replaces a file, and believes that at once. */
    void write(String name, FileContent content) throws IOException {
        ReleaseArchive.write(root.resolve(name), content.bytes());
        believe(name, stamp(name));
    }

    @Override
    public void close() throws IOException {
        if (watcher.isPresent()) {
            watcher.get().close();
        }
    }

    /** A jar and a configuration that come or go together count together, or the jar would run with its defaults. */
    private long nanosLeft(Sighting sighting, long now) {
        return sightings.entrySet().stream()
                .filter(other -> !other.getValue().believed())
                .filter(other -> other.getKey().endsWith(DeployFolderListing.CFG)
                        || other.getValue().stamp().missing())
                .mapToLong(other -> other.getValue().settlesAt() - now)
                .reduce(sighting.settlesAt() - now, Math::max);
    }

    private void believe(String name, FileStamp stamp) {
        unreadable.remove(name);
        readAgainAt.remove(name);
        if (stamp.missing()) {
            sightings.remove(name);
            stamps.remove(name);
            files.remove(name);
            return;
        }
        sightings.put(name, new Sighting(stamp, 0, true));
        stamps.put(name, stamp);
        try {
            if (Files.size(root.resolve(name)) > LARGEST_MEGABYTES << 20) {
                unreadable.put(name, "is larger than " + LARGEST_MEGABYTES + " MB");
                return;
            }
            byte[] bytes = Files.readAllBytes(root.resolve(name));
            if (stamp.equals(stamp(name))) {
                files.put(name, new FileContent(bytes));
            }
        } catch (IOException e) {
            unreadable.put(name, "cannot be read: " + e);
            readAgainAt.put(name, System.nanoTime() + DeployedJar.RETRY.toNanos());
        }
    }

    private FileStamp stamp(String name) {
        return FileStamp.of(root.resolve(name));
    }

    private void list(String prefix, Set<String> names) throws IOException {
        if (!Files.isDirectory(root.resolve(prefix))) {
            return;
        }
        // Hidden files are the scratch copies of editors, rsync and macOS.
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(root.resolve(prefix), "[!.]*.{jar,cfg}")) {
            entries.forEach(entry -> names.add(prefix + entry.getFileName()));
        } catch (DirectoryIteratorException e) {
            throw new IOException(e);
        }
    }

    private static Optional<WatchService> watch(Path root) {
        try {
            WatchService watcher = root.getFileSystem().newWatchService();
            try {
                root.register(watcher, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE);
                return Optional.of(watcher);
            } catch (IOException e) {
                watcher.close();
                throw e;
            }
        } catch (IOException e) {
            LOG.info("{} cannot be watched, so it is only polled: {}", root, e.toString());
            return Optional.empty();
        }
    }
}
