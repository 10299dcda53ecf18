package org.callsign.call.persistence;

/** Something's place in the store. */
public interface CallStoreEntry {
    /** Of what is not stored. */
    CallStoreEntry NOWHERE = new CallStoreEntry() {
        @Override
        public void changed() {}

        @Override
        public void drop() {}
    };

    /** Has its row written soon. */
    void changed();

    /** Removes its row now, and for good. */
    void drop();

    /** The place of something that is stored in this one's row. Dropping it only changes that row. */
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
