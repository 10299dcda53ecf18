package org.callsign.ports.media;

import java.util.Collection;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.Sdp;
import org.osgi.annotation.versioning.ProviderType;

/** The media of one SIP dialog of a call. Once it is closed, its methods change nothing. */
@ProviderType
public interface MediaLeg {
    /**
     * Our latest offer or answer. Read it when the message is sent: a first answer changes until {@link #connect()}.
     */
    Sdp sdp();

    /** Takes the answer to our offer. False if it has no speech in the call's format; the leg is then as it was. */
    boolean accept(RemoteSdp answer);

    /**
     * Joins the call: when the 200 is sent to a caller, or after {@link #accept} for an invitee. Packets that came
     * earlier are handled now. Does nothing a second time.
     *
     * <p>Connecting a {@link Participant#CONTROLLING} leg makes the session a non-controlling function, and is followed
     * by {@link MediaEvent.Merged}. Closing that leg splits the group off again.
     *
     * @throws IllegalStateException if our offer has not been answered
     */
    void connect();

    /** Connects a non-controlling function whose 200 said {@code floor-taken}, once its INFO has named the talker. */
    void connect(FloorRequest talker);

    /** Answers a re-offer. A refusal leaves the leg as it was. An implicit floor request is not accepted. */
    NegotiationOutcome<Sdp> answer(RemoteSdp offer);

    /**
     * Answers the re-offer of an authorised upgrade. The participant and the call are raised to that urgency, and an
     * implicit floor request pre-empts the talker (TS 24.380 6.3.4.4.12).
     */
    NegotiationOutcome<Sdp> upgrade(RemoteSdp offer, Urgency urgency);

    /** An offer of the current media, for a re-INVITE. Its answer goes to {@link #accept}. */
    Sdp reoffer();

    /**
     * Whether the far end needs a re-INVITE with {@link #reoffer()}: the call's codec modes are not those that this
     * leg has agreed, the answer left the format open, or the leg has lost its ports to another program.
     */
    boolean outdated();

    /**
     * Sets the listener that is called when the leg may have become {@link #outdated()}. It runs inside another call to
     * media.
     */
    void onOutdated(Runnable listener);

    /**
     * Sets the listener that is called when the leg has lost its ports to another program and there are no others. It
     * then carries nothing, and must be closed. If that has already happened, the listener is called at once.
     */
    void onNoPorts(Runnable listener);

    /** Sets the highest floor priority, 0 to 255, that the participant's next requests may have. */
    void floorPriority(int priority);

    /** Sets the aliases that are active for the user. Floor Taken shows no other. */
    void aliases(Collection<AliasId> active);

    /** Whether a reopened leg has another address or other ports, and needs a re-INVITE with {@link #reoffer()}. */
    boolean moved();

    /**
     * What {@link MediaSession#reopen} needs. It changes with each offer and answer.
     *
     * @throws IllegalStateException if our first offer has not been answered
     */
    StoredLeg stored();

    /** Leaves the call and frees the ports. Closing twice is harmless. */
    void close();
}
