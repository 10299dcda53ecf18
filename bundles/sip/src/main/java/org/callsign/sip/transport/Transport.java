package org.callsign.sip.transport;

import java.util.Optional;
import org.callsign.kernel.Fault;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Endpoint;
import org.osgi.annotation.versioning.ProviderType;

/** Carries messages. Methods may be called from any thread, and never block. */
@ProviderType
public interface Transport {
    /** Sets the receiver of incoming messages. Until then they are dropped, and senders retransmit them. */
    void deliverTo(Receiver receiver);

    /** Starts a client transaction or, for an ACK, just sends it. A CANCEL has the branch of its INVITE. */
    void send(SipRequest request, String branch, SipFlow flow);

    /** A responder for a request whose transaction has gone, as after a restart. It needs the request's Via. */
    Responder responderFor(SipRequest request, SipFlow flow);

    /** This side's address on a flow, as others know it. */
    Endpoint localEnd(SipFlow flow);

    /** Whether the far end of a flow has shown, in TLS, a trusted certificate for this host. */
    default boolean isCertified(SipFlow flow, String host) {
        return false;
    }

    default TransportLoad load() {
        return TransportLoad.NONE;
    }

    /** Called on the transport's threads, in the order of arrival on each flow. */
    interface Receiver {
        /** Whether an address is that of a core or a peer, to which the limits on clients do not apply. */
        default boolean isServer(String address) {
            return true;
        }

        /**
         * Whether the party at an address can be reached outside its flow (RFC 3261 clause 18): at the port in its Via,
         * and by TCP for a large request. A client behind NAT cannot.
         */
        default boolean hasListeningPort(String address) {
            return false;
        }

        /** Reports work that was rejected because of a limit or a full queue. Any thread. */
        default void refused(Fault fault) {}

        /**
         * The response that rejects a request under overload, decided from headers that have not been validated yet.
         * Empty to go on, and always empty for INVITE and ACK.
         */
        default Optional<SipResponse> earlyRefusal(SipRequest head, SipFlow flow) {
            return Optional.empty();
        }

        /**
         * A request with valid headers and an undecoded body. Override this to reject requests before the cost of
         * decoding. By default each is decoded and passed to {@link #request}.
         */
        default void arrived(UndecodedRequest undecoded) {
            undecoded.read().ifPresent(request -> request(request, undecoded.flow(), undecoded.accept()));
        }

        /** A request, once however often it was retransmitted; or an ACK for a 2xx. */
        void request(SipRequest request, SipFlow flow, Responder responder);

        /**
         * A response, or a locally generated 408, 503 or 513 if none came. A 2xx to INVITE comes as often as it was
         * sent.
         */
        void response(SipResponse response, String branch, SipFlow flow);
    }

    /** A server transaction. */
    @FunctionalInterface
    interface Responder {
        /** Sends a response that has From, To, Call-ID and CSeq. Only a 2xx to INVITE may be sent again. */
        void respond(SipResponse response);

        /** Ends the transaction in place of a final response that cannot be sent. */
        default void abandon() {}
    }

    /** A response with the headers that it repeats from its request (RFC 3261 8.2.6.2). */
    static SipResponse inReplyTo(SipRequest request, SipResponse response, String toTag) {
        Headers echoed = request.headers().only("From", "To", "Call-ID", "CSeq");
        if (response.status() > 100 && request.toTag().isEmpty()) {
            echoed = echoed.with("To", echoed.text("To").orElse("") + ";tag=" + toTag);
        }
        // RFC 3261 10.3 and RFC 3903 clause 6 make the exceptions.
        if (response.status() > 100 && response.status() < 300 && !request.is("REGISTER") && !request.is("PUBLISH")) {
            echoed = echoed.plus(request.headers().only("Record-Route"));
        }
        return new SipResponse(response.status(), echoed.plus(response.headers()), response.body());
    }
}
