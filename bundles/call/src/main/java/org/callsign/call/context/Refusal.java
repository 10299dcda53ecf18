package org.callsign.call.context;

import java.util.Optional;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.ports.media.Outcome;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;

/** Ends a {@link Procedure} at the first check that fails. */
public final class Refusal extends Exception {
    public static final Response NO_CODEC = Response.refusal(488, "the SDP has no acceptable speech stream");

    public static final Response NO_PORTS = Response.unavailable("no media port is free");

    private static final long serialVersionUID = 1;

    private final transient Response response;

    public Refusal(Response response) {
        super(null, null, false, false);
        this.response = response;
    }

    public Refusal(int status, Warning warning) {
        this(Response.of(status).with(warning));
    }

    public Response response() {
        return response;
    }

    public static void require(boolean condition, Response otherwise) throws Refusal {
        if (!condition) {
            throw new Refusal(otherwise);
        }
    }

    public static void require(boolean condition, int status, Warning warning) throws Refusal {
        if (!condition) {
            throw new Refusal(status, warning);
        }
    }

    public static <T> T present(Optional<T> value, Response otherwise) throws Refusal {
        return value.orElseThrow(() -> new Refusal(otherwise));
    }

    public static <T> T present(Optional<T> value, int status, Warning warning) throws Refusal {
        return value.orElseThrow(() -> new Refusal(status, warning));
    }

    /** Ends a leg whose media have lost their ports. A BYE or CANCEL has the cause in Reason (RFC 3326). */
    public static void endForNoPorts(Leg leg) {
        leg.abort(NO_PORTS, Content.EMPTY.with("Reason", "SIP;cause=503;text=\"no media port is free\""));
    }

    /** What media negotiation gave. */
    public static <T> T present(Outcome<T> outcome) throws Refusal {
        Optional<Outcome.Refusal> refusal = outcome.refusal();
        if (refusal.isPresent()) {
            throw new Refusal(refusal.get() == Outcome.Refusal.NO_PORTS ? NO_PORTS : NO_CODEC);
        }
        return outcome.orElseThrow();
    }
}
