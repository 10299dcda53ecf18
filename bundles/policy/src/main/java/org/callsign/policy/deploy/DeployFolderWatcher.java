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

/** Watches {@code deploy/}, and accepts a change only after the file has stayed the same for a moment. */
final class DeployFolderWatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DeployFolderWatcher.class);

    /** A half-written jar is recognised anyway, so this wait only avoids an error in the log. */
    private static final Duration JAR_SETTLES = Duration.ofMillis(20);

    /** Half a configuration looks like a whole one, and many tools delete a file in order to replace it. */
    private static final Duration OTHERS_SETTLE = Duration.ofMillis(400);

    /** Not every file system reports its changes. */
    private static final Duration POLL = Duration.ofMillis(250);

    private static final int MAX_MEGABYTES = 128;

    private final Path root;
    private final Optional<WatchService> watcher;
    private final Map<String, Observation> observations = new HashMap<>();
    private final Map<String, FileContent> files = new HashMap<>();
    private final Map<String, String> unreadable = new HashMap<>();
    private final Map<String, Long> readAgainAt = new HashMap<>();
    private final Map<String, Object> stamps = new HashMap<>();

    private record Observation(FileStamp stamp, long settlesAt, boolean accepted) {}

    DeployFolderWatcher(Path root) throws IOException {
        this.root = Files.createDirectories(root);
        watcher = watch(root);
    }

    /** @param atOnce whether to accept changes that have not yet settled */
    DeployFolderListing read(boolean atOnce) throws IOException {
        Set<String> names = new HashSet<>(observations.keySet());
        list("", names);
        list(DeployFolderListing.SHADOW, names);
        long now = System.nanoTime();
        for (String name : names) {
            FileStamp stamp = stamp(name);
            Observation observation = observations.get(name);
            if (observation == null || !observation.stamp().equals(stamp)) {
                Duration quiet =
                        name.endsWith(DeployFolderListing.JAR) && !stamp.missing() ? JAR_SETTLES : OTHERS_SETTLE;
                observations.put(name, new Observation(stamp, now + quiet.toNanos(), false));
            }
        }
        Map.copyOf(observations).forEach((name, observation) -> {
            // The cause of a failed read, such as a lack of file handles, can pass while the file stays the same.
            boolean due = observation.accepted()
                    ? readAgainAt.getOrDefault(name, now + 1) - now <= 0
                    : atOnce || nanosLeft(observation, now) <= 0;
            if (due) {
                accept(name, observation.stamp());
            }
        });
        return new DeployFolderListing(Map.copyOf(files), Map.copyOf(unreadable), Map.copyOf(stamps));
    }

    /** How long until there may be something new to read, if no change is reported. */
    Duration nextReadDelay() {
        long now = System.nanoTime();
        return Duration.ofNanos(observations.values().stream()
                .filter(observation -> !observation.accepted())
                .mapToLong(observation -> nanosLeft(observation, now))
                .reduce(POLL.toNanos(), Math::min));
    }

    /** Waits for a change, or until this is closed. May overlap the other methods. */
    void await(Duration timeout) throws InterruptedException {
        if (watcher.isEmpty()) {
            LockSupport.parkNanos(timeout.toNanos());
            return;
        }
        try {
            WatchKey key = watcher.get().poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
            if (key != null) {
                key.pollEvents();
                key.reset();
            }
        } catch (ClosedWatchServiceException e) {
            LOG.debug("No longer watching {}", root);
        }
    }

    /** Replaces a file, and accepts the change at once. */
    void write(String name, FileContent content) throws IOException {
        ReleaseArchive.write(root.resolve(name), content.bytes());
        accept(name, stamp(name));
    }

    @Override
    public void close() throws IOException {
        if (watcher.isPresent()) {
            watcher.get().close();
        }
    }

    /**
     * Files that are added or removed together settle together. Otherwise a jar could run without its configuration.
     */
    private long nanosLeft(Observation observation, long now) {
        return observations.entrySet().stream()
                .filter(other -> !other.getValue().accepted())
                .filter(other -> other.getKey().endsWith(DeployFolderListing.CFG)
                        || other.getValue().stamp().missing())
                .mapToLong(other -> other.getValue().settlesAt() - now)
                .reduce(observation.settlesAt() - now, Math::max);
    }

    private void accept(String name, FileStamp stamp) {
        unreadable.remove(name);
        readAgainAt.remove(name);
        if (stamp.missing()) {
            observations.remove(name);
            stamps.remove(name);
            files.remove(name);
            return;
        }
        observations.put(name, new Observation(stamp, 0, true));
        stamps.put(name, stamp);
        try {
            if (Files.size(root.resolve(name)) > MAX_MEGABYTES << 20) {
                unreadable.put(name, "is larger than " + MAX_MEGABYTES + " MB");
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
