package org.callsign.kernel;

import java.io.IOException;

/** The database works, but will never take one of the rows of a commit. Nothing of the commit is stored. */
public final class RowRefusedException extends IOException {
    private static final long serialVersionUID = 1;

    private final String table;
    private final String key;

    public RowRefusedException(Store.Write write, Exception cause) {
        super(cause.getMessage(), cause);
        table = write.table();
        key = write.key();
    }

    public String table() {
        return table;
    }

    public String key() {
        return key;
    }
}
