package org.callsign.call.persistence;

/** The handle by which a call, dialog or bridge updates or removes its row. */
public interface CallStoreEntry {
    /** The entry of something that is not stored. */
    CallStoreEntry NONE = new CallStoreEntry() {
        @Override
        public void changed() {}

        @Override
        public void drop() {}
    };

    /** Schedules a write of the row. */
    void changed();

    /** Removes its row now, and for good. */
    void drop();

    /** An entry for something that is stored inside this row. Dropping it rewrites the row instead of removing it. */
    default CallStoreEntry part() {
        CallStoreEntry whole = this;
        return new CallStoreEntry() {
            @Override
            public void changed() {
                whole.changed();
            }

            @Override
            public void drop() {
                whole.changed();
            }
        };
    }
}
