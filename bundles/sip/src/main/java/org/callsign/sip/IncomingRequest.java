package org.callsign.sip;

import java.util.Optional;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/** A request that awaits its response. Used on the loop. One that is left unanswered gets 500 in the end. */
@ProviderType
public interface IncomingRequest {
    SipRequest request();

    SenderIdentity sender();

    /** Where it came from. */
    SipFlow flow();

    /**
     * The flow for requests to its sender. It is {@link #flow}, unless the sender is a peer that connected from an
     * ephemeral port.
     */
    SipFlow returnFlow();

    /** Whether it is addressed to the controlling PSI. Only a peer's request can be. */
    boolean toControlling();

    /** Whether it came from the far end of this flow. Cores and peers may use any of their connections. */
    boolean isFrom(SipFlow flow);

    /** The To tag of its responses. */
    String localTag();

    /** Sends a response now. Any after the final one is dropped. A 2xx to INVITE is repeated until its ACK. */
    void respond(SipResponse response);

    /** Sends a final response once what has been written so far is on disk. */
    void acknowledge(SipResponse response);

    /** Whether the final response has been given. */
    boolean answered();

    /**
     * Reports a CANCEL that arrives before the final response. By then the CANCEL has had its 200, and this INVITE its
     * 487.
     */
    void onCancel(Reply<SipRequest> cancelled);

    /** Reports the ACK for a 2xx to this INVITE, or an empty value if no ACK came (RFC 3261 13.3.1.4). */
    void onAck(Reply<Optional<SipRequest>> acknowledged);
}
