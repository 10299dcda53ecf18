package org.callsign.store.internal;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.callsign.kernel.RowRefusedException;
import org.callsign.kernel.Store.Write;

/**
 * Finds the row that makes a commit fail, so that it does not block every other.
 *
 * @param aboutData whether an error is one that a row's content can cause, unlike a full disk or a lost connection
 */
record RefusedRows(Predicate<SQLException> aboutData, DryRun dryRun) {
    /** Applies writes, and rolls them back. */
    @FunctionalInterface
    interface DryRun {
        void run(List<Write> writes) throws IOException;
    }

    /** What to throw for a failed commit: a {@link RowRefusedException} if one row is to blame. */
    IOException explain(IOException failure, List<Write> writes) throws IOException {
        if (!isAboutData(failure) || writes.isEmpty()) {
            return failure;
        }
        List<Write> suspects = writes;
        while (suspects.size() > 1) {
            List<Write> firstHalf = suspects.subList(0, suspects.size() / 2);
            suspects = refuses(firstHalf) ? firstHalf : suspects.subList(firstHalf.size(), suspects.size());
        }
        Write suspect = suspects.get(0);
        // A database that refuses every row is failing: its writes must be kept, and not given up one by one.
        Write harmless = new Write(suspect.table(), "rehearsal", Optional.of("{}"));
        return refuses(suspects) && !refuses(List.of(harmless)) ? new RowRefusedException(suspect, failure) : failure;
    }

    private boolean refuses(List<Write> writes) throws IOException {
        try {
            dryRun.run(writes);
            return false;
        } catch (IOException e) {
            if (!isAboutData(e)) {
                throw e;
            }
            return true;
        }
    }

    private boolean isAboutData(IOException failure) {
        return failure.getCause() instanceof SQLException cause && aboutData.test(cause);
    }
}
