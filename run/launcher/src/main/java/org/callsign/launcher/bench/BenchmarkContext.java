package org.callsign.launcher.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.callsign.launcher.server.PortSource;

/**
 * What all benchmarks share: their size, and where they report.
 *
 * @param time how long each measurement lasts; warming up takes four times that
 * @param storeUrl a PostgreSQL database to use in place of SQLite; each server has its own state in it
 */
public record BenchmarkContext(
        int users,
        Duration time,
        Optional<String> storeUrl,
        PortSource ports,
        boolean kamailio,
        PrintStream out,
        boolean terminal) {
    /** Figures of one run at full speed. */
    record Speed(double perSecond, double cpuMicros) {
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%,.0f a second, %,.0f us of server CPU each", perSecond, cpuMicros);
        }
    }

    /** Shows what is going on, on a line that the next one overwrites. */
    void progress(String activity) {
        if (terminal) {
            out.print("\r\033[K" + activity + " ...");
            out.flush();
        }
    }

    void report(String what, Object figures) {
        out.printf(Locale.ROOT, "%s%-52s %s%n", terminal ? "\r\033[K" : "", what, figures);
    }

    static String number(double value, int decimals, String unit) {
        return String.format(Locale.ROOT, "%,." + decimals + "f %s", value, unit);
    }

    /** Warms the server up, and measures it at full speed. */
    Speed saturate(ServerUnderTest serverUnderTest, LoadDriver driver, BenchmarkOperation operation, int inFlight)
            throws IOException {
        progress("Warming up");
        LoadGenerator.saturate(driver, operation, inFlight, time.multipliedBy(4));
        progress("Measuring at full speed");
        Duration before = serverUnderTest.cpu();
        LoadStatistics statistics = LoadGenerator.saturate(driver, operation, inFlight, time);
        return new Speed(
                statistics.perSecond(), serverUnderTest.cpu().minus(before).toNanos() / 1e3 / statistics.completed());
    }

    /** Logs the users on, subscribes them and gives them their first groups. */
    AffiliationChanges affiliated(LoadDriver driver, int count, boolean mcptt) throws IOException {
        progress("Getting " + count + " users ready");
        AffiliationChanges changes = new AffiliationChanges(driver, count, mcptt);
        if (mcptt) {
            BenchmarkClientSetup.logOn(driver, count);
        }
        changes.prepare();
        return changes;
    }
}
