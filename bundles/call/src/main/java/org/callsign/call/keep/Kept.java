package org.callsign.call.keep;

/** Something's place in the store. */
public interface Kept {
    /** Of what is not stored. */
    Kept NOWHERE = new Kept() {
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
    default Kept part() {
        Kept whole = this;
        return new Kept() {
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
