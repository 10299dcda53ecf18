package org.callsign.policy.internal;

import org.callsign.ports.policy.Policies;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Active only once the door is open. The server is ready when all its components are, so it waits for this one. */
@Component(service = {})
public final class PoliciesInForce {
    @Activate
    public PoliciesInForce(@Reference Policies policies) {}
}
