package org.callsign.store.internal;

import org.callsign.kernel.Store;

/** Told what this node is to do, one call at a time. */
public interface NodeRoleListener {
    /** The node is in charge, and this is its store. */
    void serve(Store store);

    /** Another node is in charge, or may be. Returns once the store is no longer in use. */
    void standBy();

    /** The node is stopping. Returns once the store is no longer in use. */
    void retire();
}
