package org.callsign.ports.media;

import java.util.List;
import org.callsign.api.Urgency;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Reply;
import org.callsign.site.Compatibility;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The media plane (TS 24.380). It and all that it hands out are called on the loop, and never wait for the
 * media process.
 *
 * <p>A call at the controlling function goes like this:
 *
 * <pre>{@code
 * session = media.open(settings, loop.reply(this::onMedia));
 * caller = session.answer(ann, callersOffer);   // first: it settles the codec
 * callee = session.offer(ben);                  // INVITE with callee.sdp()
 * callee.accept(calleesAnswer);                 // on its 200
 * callee.connect();
 * caller.connect();                             // 200 with caller.sdp()
 * session.close();
 * }</pre>
 *
 * <p>When the service goes, its ports close and its sessions fall silent. They can be reopened on the next one.
 */
@ProviderType
public interface Media {
    /** Whether an offer has AMR-WB or one of a group's preferred codecs: the early check for 488. Takes no ports. */
    boolean acceptable(Sdp offer, List<String> preferredVoiceEncodings);

    /** A call at the controlling or non-controlling function. It holds no ports until it has legs. */
    MediaSession open(CallSettings settings, Reply<MediaEvent> events);

    /** The participating function's relay for a call that a peer controls. Not for a call controlled here. */
    NegotiationOutcome<MediaRelay> relay(Compatibility client, Urgency urgency);

    /** Brings back a relay after a restart, on the same ports if they are free. It may use the emergency ports. */
    NegotiationOutcome<MediaRelay> reopen(StoredRelay relay);

    /** Not on the loop: it may ask the media process. */
    MediaCounters counters();
}
