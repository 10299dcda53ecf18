package org.callsign.call.participating;

import static org.callsign.call.context.Refusal.present;

import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.call.context.Context;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.kernel.Loop;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.site.Peer;

/** The media of a client's call. They pass through this server's relay only if a peer controls the call. */
record Anchor(Optional<MediaRelay> relay) {
    static Anchor open(Context context, Optional<Peer> controlling, UserId user, Urgency urgency) throws Refusal {
        return new Anchor(
                controlling.isEmpty()
                        ? Optional.empty()
                        : Optional.of(present(context.media().relay(context.compatibilityOf(user), urgency))));
    }

    /** One side's offer, as the other is to see it. */
    Content offer(Side from, Content content) throws Refusal {
        RemoteSdp offer = present(content.sdp(), Refusal.NO_CODEC);
        return relay.isEmpty() ? content : content.withOwn(present(relay.get().offer(from, offer)));
    }

    Content answer(Side from, Content content) throws Refusal {
        RemoteSdp answer = present(content.sdp(), Refusal.NO_CODEC);
        return relay.isEmpty() ? content : content.withOwn(present(relay.get().answer(from, answer)));
    }

    /** Ends the client's leg if the relay loses its ports and finds no others. */
    void endWithoutPorts(Loop loop, Leg client) {
        relay.ifPresent(own -> own.onNoPorts(() -> loop.execute(() -> Refusal.endForNoPorts(client))));
    }

    void close() {
        relay.ifPresent(MediaRelay::close);
    }
}
