package org.callsign.call.context;

import java.util.Optional;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;

/** Ends a {@link CallProcedure} at the first check that fails. */
public final class CallRefusedException extends Exception {
    public static final SipResponse NO_CODEC = SipResponse.refusal(488, "the SDP has no acceptable speech stream");

    public static final SipResponse NO_PORTS = SipResponse.unavailable("no media port is free");

    private static final long serialVersionUID = 1;

    private final transient SipResponse response;

    public CallRefusedException(SipResponse response) {
        super(null, null, false, false);
        this.response = response;
    }

    public CallRefusedException(int status, McpttWarning warning) {
        this(SipResponse.of(status).with(warning));
    }

    public SipResponse response() {
        return response;
    }

    public static void require(boolean condition, SipResponse otherwise) throws CallRefusedException {
        if (!condition) {
            throw new CallRefusedException(otherwise);
        }
    }

    public static void require(boolean condition, int status, McpttWarning warning) throws CallRefusedException {
        if (!condition) {
            throw new CallRefusedException(status, warning);
        }
    }

    public static <T> T present(Optional<T> value, SipResponse otherwise) throws CallRefusedException {
        return value.orElseThrow(() -> new CallRefusedException(otherwise));
    }

    public static <T> T present(Optional<T> value, int status, McpttWarning warning) throws CallRefusedException {
        return value.orElseThrow(() -> new CallRefusedException(status, warning));
    }

    /** Ends a leg whose media have lost their ports. A BYE or CANCEL has the cause in Reason (RFC 3326). */
    public static void endForNoPorts(CallLeg leg) {
        leg.abort(NO_PORTS, LegContent.EMPTY.with("Reason", "SIP;cause=503;text=\"no media port is free\""));
    }

    /** The result of media negotiation, or the refusal that matches its failure. */
    public static <T> T present(NegotiationOutcome<T> outcome) throws CallRefusedException {
        Optional<NegotiationOutcome.Refusal> refusal = outcome.refusal();
        if (refusal.isPresent()) {
            throw new CallRefusedException(refusal.get() == NegotiationOutcome.Refusal.NO_PORTS ? NO_PORTS : NO_CODEC);
        }
        return outcome.orElseThrow();
    }
}
