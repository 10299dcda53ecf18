package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;

/** A server under measurement, in a process of its own. */
interface ServerUnderTest extends AutoCloseable {
    int port();

    ProcessHandle process();

    /** The processor time of the process and its children so far. */
    default Duration cpu() {
        return Stream.concat(Stream.of(process()), process().descendants())
                .flatMap(one -> one.info().totalCpuDuration().stream())
                .reduce(Duration.ZERO, Duration::plus);
    }

    @Override
    void close() throws IOException;
}
