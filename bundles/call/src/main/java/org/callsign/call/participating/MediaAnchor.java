package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.present;

import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.kernel.Loop;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.site.Peer;

/** The media of a client's call. They pass through this server's relay only if a peer controls the call. */
record MediaAnchor(Optional<MediaRelay> relay) {
    static MediaAnchor open(CallContext context, Optional<Peer> controlling, UserId user, Urgency urgency)
            throws CallRefusedException {
        return new MediaAnchor(
                controlling.isEmpty()
                        ? Optional.empty()
                        : Optional.of(present(context.media().relay(context.compatibilityOf(user), urgency))));
    }

    /** One side's offer, as the other is to see it. */
    LegContent offer(Side from, LegContent content) throws CallRefusedException {
        RemoteSdp offer = present(content.sdp(), CallRefusedException.NO_CODEC);
        return relay.isEmpty() ? content : content.withOwn(present(relay.get().offer(from, offer)));
    }

    LegContent answer(Side from, LegContent content) throws CallRefusedException {
        RemoteSdp answer = present(content.sdp(), CallRefusedException.NO_CODEC);
        return relay.isEmpty() ? content : content.withOwn(present(relay.get().answer(from, answer)));
    }

    /** Ends the client's leg if the relay loses its ports and finds no others. */
    void endWithoutPorts(Loop loop, CallLeg client) {
        relay.ifPresent(own -> own.onNoPorts(() -> loop.execute(() -> CallRefusedException.endForNoPorts(client))));
    }

    void close() {
        relay.ifPresent(MediaRelay::close);
    }
}
