package org.callsign.call.participating;

import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.call.context.Context;
import org.callsign.call.keep.Restoration;
import org.callsign.call.keep.Unrestorable;
import org.callsign.call.leg.Answer;
import org.callsign.call.priority.Grant;
import org.callsign.ports.media.MediaRelay;

/** Brings back a stored bridge, and owns it from then on. */
record RestoredBridge(Participation participation, StoredBridge row) implements Bridge.Owner {
    void join(Restoration restoration) throws Unrestorable {
        Context context = participation.context;
        Seat seat = row.seat();
        Unrestorable.peer(context.site(), seat.peer());
        Optional<MediaRelay> relay = row.relay().isPresent()
                ? Optional.of(
                        Unrestorable.reopened(context.media().reopen(row.relay().get())))
                : Optional.empty();
        Bridge bridge = Bridge.join(
                participation,
                seat,
                restoration.leg(row.clientLeg()),
                restoration.leg(row.serverLeg()),
                new Anchor(relay),
                this,
                Grant.ORDINARY);
        bridge.keep();
        seat.group().ifPresent(group -> participation.entered(seat.user(), group));
        relay.ifPresent(reopened -> restoration.then(() -> bridge.relocate(reopened)));
    }

    /** Only the answer to an invitation shows one, and that has been given. */
    @Override
    public Uri identity(Answer answer) {
        return participation.mappings().unmapped();
    }

    @Override
    public void closed() {
        row.seat().group().ifPresent(group -> participation.left(row.seat().user(), group));
    }
}
