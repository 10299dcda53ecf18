package org.callsign.kernel.internal;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;

/** Names the rows that cannot be read or written, in one fault for each table and cause however many there are. */
final class RowFaults {
    private static final int MAX_KEYS_NAMED = 5;
    private static final int MAX_TEXT_LENGTH = 200;

    private final Faults faults;
    private final Map<Kind, Found> found = new HashMap<>();

    RowFaults(Faults faults) {
        this.faults = faults;
    }

    void damaged(String table, String key, Exception cause) {
        report(new Kind(table, "damaged_row"), key, "damaged, and moved to table " + StoredTable.SET_ASIDE, cause);
    }

    void unwritable(String table, String key, Exception cause) {
        report(new Kind(table, "unwritable_row"), key, "not stored, so it will not survive a restart", cause);
    }

    private synchronized void report(Kind kind, String key, String outcome, Exception cause) {
        Found rows = found.computeIfAbsent(kind, absent -> new Found());
        if (rows.keys.size() < MAX_KEYS_NAMED) {
            rows.keys.add(brief(key));
        } else if (!rows.keys.contains(brief(key))) {
            rows.others++;
        }
        String keys = String.join(", ", rows.keys) + (rows.others == 0 ? "" : " and " + rows.others + " more");
        String message = "row %s of table %s is %s: %s".formatted(keys, kind.table(), outcome, brief(cause.toString()));
        faults.raise(kind, new Fault("store", kind.cause(), message));
    }

    /** One short line, because a key or a cause may quote what a user sent. */
    private static String brief(String text) {
        String line = text.lines().findFirst().orElse("").replaceAll("\\p{Cntrl}", "?");
        return line.length() > MAX_TEXT_LENGTH ? line.substring(0, MAX_TEXT_LENGTH) + "..." : line;
    }

    private record Kind(String table, String cause) {}

    private static final class Found {
        final Set<String> keys = new LinkedHashSet<>();
        int others;
    }
}
