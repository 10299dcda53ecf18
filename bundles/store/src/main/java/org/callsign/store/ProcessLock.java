package org.callsign.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.callsign.store.internal.FileLocks;

/** Keeps other processes away from a home. The system releases the lock when its process dies. */
public final class ProcessLock implements AutoCloseable {
    private final Closeable lock;

    private ProcessLock(Closeable lock) {
        this.lock = lock;
    }

    /** Locks a file, or fails at once with a message that names {@code guarded}. */
    public static ProcessLock take(Path file, Path guarded) throws IOException {
        return new ProcessLock(FileLocks.take(file, guarded));
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
