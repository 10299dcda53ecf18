package org.callsign.store.internal;

import org.callsign.kernel.Store;

/** Is told when this node becomes active, stands by or stops. Calls never overlap. */
public interface NodeRoleListener {
    /** The node is in charge, and this is its store. */
    void serve(Store store);

    /** Another node is in charge, or may be. Returns once the store is no longer in use. */
    void standBy();

    /** The node is stopping. Returns once the store is no longer in use. */
    void stopServing();
}
