package org.callsign.ports.media;

import java.util.Optional;
import org.callsign.api.Urgency;
import org.osgi.annotation.versioning.ProviderType;

/** One call's floor and speech. Whether it has floor control follows from the call type and the caller's offer. */
@ProviderType
public interface MediaSession {
    /**
     * A leg for someone who sent an INVITE. If it is the session's first leg it is the originator: its offer settles
     * the codec, its implicit floor request counts, it alone talks in a broadcast call, and the floor waits until it
     * is connected or closed.
     */
    NegotiationOutcome<MediaLeg> answer(Participant participant, RemoteSdp offer);

    /**
     * A leg for someone to invite, in the call's format. In a call that nobody originated, such as a merge, both AMR-WB
     * packings are offered, and the first answer settles which. In a private call too the first answer chooses, among
     * the packings that the caller offered.
     */
    NegotiationOutcome<MediaLeg> offer(Participant participant);

    /**
     * Brings back a leg after a restart, connected and with an idle floor. It has the same ports unless {@link
     * MediaLeg#moved()}. Set the call's urgency first. An upstream leg is followed by {@link MediaEvent.Merged}.
     */
    NegotiationOutcome<MediaLeg> reopen(StoredLeg leg);

    /**
     * Tells a temporary group's session that every constituent has answered or failed, and so starts its floor (TS
     * 24.380 6.3.4.8). Does nothing in any other session, or a second time.
     */
    void ready();

    /**
     * Sets the call's emergency or imminent peril state. Lowering it also ends the participants' own. A new leg in an
     * emergency call may use the ports that are kept back.
     */
    void urgency(Urgency urgency);

    /** False for a private call in which both may talk at once. */
    boolean floorControlled();

    /** Who has the floor now. Any thread. */
    Optional<Talker> talker();

    /** Closes every leg. Events already on their way may still arrive. Closing twice is harmless. */
    void close();
}
