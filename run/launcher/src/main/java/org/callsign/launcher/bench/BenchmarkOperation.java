package org.callsign.launcher.bench;

/** Something that a benchmark does over and over. */
@FunctionalInterface
public interface BenchmarkOperation {
    /** Begins one. It throws, now or later, if the server gives a wrong answer. */
    void begin(LoadStatistics.Attempt attempt);
}
