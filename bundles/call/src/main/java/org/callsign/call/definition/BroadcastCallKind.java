package org.callsign.call.definition;

import org.callsign.api.CallType;
import org.callsign.site.GroupSettings;

/** A broadcast call: a prearranged call in which only the initiator talks, and which ends when they leave. */
final class BroadcastCallKind extends PrearrangedCallKind {
    @Override
    public CallType type() {
        return CallType.BROADCAST;
    }

    @Override
    public boolean onlyInitiatorTalks() {
        return true;
    }

    @Override
    public boolean endsWhenInitiatorLeaves(GroupSettings settings) {
        return true;
    }
}
