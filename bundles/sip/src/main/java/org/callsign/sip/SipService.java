package org.callsign.sip;

import org.callsign.api.Uri;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Sends requests. Used on the loop. A request leaves at once, so send one that reveals a state change from
 * {@link Loop#afterCommit}.
 */
@ProviderType
public interface SipService {
    /** Completes a request outside any dialog with From, To, Call-ID and CSeq. */
    SipRequest originate(SipFeature feature, Uri from, SipRequest request);

    /**
     * Sends a request and reports its responses, except 100. There is always exactly one final response: 408 stands for
     * a timeout, 503 for a transport failure and 513 for a request too large for the transport.
     *
     * <p>A 2xx to INVITE is acknowledged here, as often as it comes. One from a second fork, or one that comes after
     * the 408, is acknowledged and its dialog ended.
     */
    OutgoingRequest send(SipRequest request, SipFlow flow, Reply<SipResponse> responses);

    /** Sends a request whose outcome changes nothing. */
    void send(SipRequest request, SipFlow flow);

    /**
     * Resumes an INVITE that was sent before a restart, without sending it again, so that it can be cancelled. A 2xx is
     * acknowledged and reported. Any other final response may be missed, and is then reported as 408.
     */
    OutgoingRequest resume(SipRequest invite, String branch, SipFlow flow, Reply<SipResponse> responses);

    /**
     * Sends the final response to an INVITE that came before a restart, once and without a transaction.
     *
     * @param invite with its Via, From, To, Call-ID and CSeq
     */
    void refuse(SipRequest invite, String localTag, SipFlow flow, SipResponse refusal);

    /** Whether messages are queuing up, so that work which nobody waits for should slow down. */
    boolean isBusy();

    /** The address at which the far end of this flow reaches this server, for Contact. */
    Uri contact(SipFlow flow);
}
