package org.callsign.call.participating;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.call.context.CallContext;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.ports.media.MediaRelay;

/** Brings back a stored bridge, and owns it from then on. */
record RestoredBridge(GroupCallParticipation participation, StoredBridge row) implements ParticipatingBridge.Owner {
    void join(CallRestoration restoration) throws UnrestorableCallException {
        CallContext context = participation.context;
        BridgeIdentity bridgeIdentity = row.seat();
        UnrestorableCallException.peer(context.site(), bridgeIdentity.peer());
        Optional<MediaRelay> relay = row.relay().isPresent()
                ? Optional.of(UnrestorableCallException.reopened(
                        context.media().reopen(row.relay().get())))
                : Optional.empty();
        ParticipatingBridge bridge = ParticipatingBridge.join(
                participation,
                bridgeIdentity,
                restoration.leg(row.clientLeg()),
                restoration.leg(row.serverLeg()),
                new MediaAnchor(relay),
                this,
                PriorityGrant.ORDINARY);
        bridge.store();
        bridgeIdentity.group().ifPresent(group -> participation.entered(bridgeIdentity.user(), group));
        relay.ifPresent(reopened -> restoration.then(() -> bridge.relocate(reopened)));
    }

    /** Only the answer to an invitation carries a session identity, and that was sent before the restart. */
    @Override
    public Uri identity(LegResponse answer) {
        return participation.mappings().unmapped();
    }

    @Override
    public void closed() {
        row.seat().group().ifPresent(group -> participation.left(row.seat().user(), group));
    }
}
