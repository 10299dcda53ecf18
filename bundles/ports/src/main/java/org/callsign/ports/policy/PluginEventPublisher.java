package org.callsign.ports.policy;

import org.callsign.api.event.AliasChange;
import org.callsign.api.event.CallRecord;
import org.osgi.annotation.versioning.ProviderType;

/** Tells the operator's listeners what has happened. Any thread; never blocks or throws, whatever a listener does. */
@ProviderType
public interface PluginEventPublisher {
    void callEnded(CallRecord call);

    /** Called once the change is stored. */
    void aliasChanged(AliasChange change);
}
