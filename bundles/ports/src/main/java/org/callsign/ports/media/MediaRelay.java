package org.callsign.ports.media;

import org.callsign.codec.Sdp;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Passes speech and floor messages between a client and the peer that controls its call (TS 24.380 6.4). Every offer
 * and answer of the two dialogs goes through it. Packets flow once an offer has been answered.
 */
@ProviderType
public interface MediaRelay {
    /** The two dialogs. */
    enum Side {
        CLIENT,
        SERVER;

        public Side other() {
            return this == CLIENT ? SERVER : CLIENT;
        }
    }

    /** Turns one side's offer into ours for the other. Nothing else changes until it is answered. */
    NegotiationOutcome<Sdp> offer(Side from, RemoteSdp offer);

    /** Turns one side's answer to the latest offer into ours for the other. */
    NegotiationOutcome<Sdp> answer(Side from, RemoteSdp answer);

    /**
     * An offer of the current media, for a re-INVITE of our own. Its answer goes to {@link #answer}, whose result then
     * goes nowhere.
     *
     * @throws IllegalStateException if no offer has been answered
     */
    Sdp reoffer(Side to);

    /** Whether the relay now has another address or other ports on that side, which then needs a re-INVITE. */
    boolean moved(Side side);

    /**
     * Sets the listener that is called, in a later loop step, when the relay has lost ports to another program and so
     * has {@link #moved}. If that has already happened, it is called at once.
     */
    void onMoved(Runnable listener);

    /**
     * Sets the listener that is called when the relay has lost its ports to another program and there are no others. It
     * then carries nothing, and must be closed. If that has already happened, the listener is called at once.
     */
    void onNoPorts(Runnable listener);

    /**
     * What {@link Media#reopen} needs.
     *
     * @throws IllegalStateException if no offer has been answered
     */
    StoredRelay stored();

    /** Frees the ports. Closing twice is harmless. */
    void close();
}
