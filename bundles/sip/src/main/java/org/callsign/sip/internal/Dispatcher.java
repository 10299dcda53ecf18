package org.callsign.sip.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Fault;
import org.callsign.sip.Expires;
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.Response;
import org.callsign.sip.Sender;
import org.callsign.sip.SipCounters;
import org.callsign.sip.transport.Arrival;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Site;

/** Brings each request to its feature, and each CANCEL and ACK to its INVITE. */
final class Dispatcher {
    private static final Fault LEASE_LAPSED =
            new Fault("lease", "lease_lapsed", "requests were ignored while the lease had lapsed");

    private final Map<InviteKey, ServerTransaction> invites = new HashMap<>();
    private final Wire wire;
    private final Trust trust;
    private final Gate gate;
    private final Overload overload;
    private final Opening opening;
    private final Supplier<List<RequestHandler>> handlers;

    /** What an INVITE shares with its CANCEL and its ACK. The host keeps a third party from taking its place. */
    private record InviteKey(String callId, Optional<String> fromTag, long sequence, String host) {
        static InviteKey of(ServerTransaction.Arrival arrival) {
            Request request = arrival.request();
            return new InviteKey(
                    request.callId(),
                    request.fromTag(),
                    request.sequence(),
                    arrival.flow().remote().host());
        }
    }

    Dispatcher(
            Wire wire,
            Trust trust,
            Digest digest,
            Overload overload,
            Opening opening,
            Supplier<List<RequestHandler>> handlers) {
        this.wire = wire;
        this.trust = trust;
        this.overload = overload;
        this.opening = opening;
        this.handlers = handlers;
        gate = new Gate(trust, digest);
    }

    /** An INVITE or a MESSAGE may be an emergency, which only its body tells. */
    Optional<Response> earlyRefusal(Request head, Flow flow) {
        Site site = wire.directory().site();
        if (head.is("INVITE") || head.is("MESSAGE") || !wire.loop().inCharge()) {
            return Optional.empty();
        }
        return overloadFor(head, flow, site).map(cause -> {
            wire.loop().faults().refused(cause);
            return Overload.refusal(head).signedBy(site.domain());
        });
    }

    /** Called on the transport's thread, which does the work that needs no state of the loop's, cheapest first. */
    void arrived(Arrival arrival) {
        Request head = arrival.head();
        Site site = wire.directory().site();
        if (!wire.loop().inCharge() && isNewWork(head) && !arrival.flow().reliable()) {
            // No answer may be sent. Over UDP the sender repeats its request, or turns to the node that has taken over.
            wire.loop().faults().refused(LEASE_LAPSED);
        } else if (overload.isFull()) {
            shed(arrival, Overload.QUEUES_LONG);
        } else if (head.is("ACK")) {
            arrival.read().ifPresent(ack -> onLoop(arrival, ack, Feature.CALL, this::ack));
        } else if (head.is("CANCEL")) {
            onLoop(arrival, head, Feature.CALL, this::cancel);
        } else {
            Gate.Identity identity = gate.identify(head, arrival.flow(), site);
            if (identity instanceof Gate.Known known) {
                arrival.read().ifPresent(request -> admit(arrival, request, known.sender()));
            } else if (identity instanceof Gate.Unproven unproven) {
                arrival.count(SipCounters.Cause.UNAUTHENTICATED);
                answerAtOnce(arrival, head, unproven.response());
            } else {
                answerAtOnce(arrival, head, ((Gate.Answered) identity).response());
            }
        }
    }

    /** OPTIONS is not: a core that got 503 for it would take this server for dead, emergency calls and all. */
    private static boolean isNewWork(Request head) {
        return !Gate.inDialog(head) && !head.is("ACK") && !head.is("CANCEL") && !head.is("OPTIONS");
    }

    /** A peer's request mostly carries on what that peer has accepted, so it is refused later than a client's. */
    private Optional<Fault> overloadFor(Request head, Flow flow, Site site) {
        Optional<Fault> cause = isNewWork(head) ? overload.cause(1, head.is("INVITE")) : Optional.empty();
        if (cause.isEmpty() || !trust.isFromPeer(head, flow, site)) {
            return cause;
        }
        // A peer resolves an alias for its caller by a fetch (TS 24.379 9A.2.2.2.8).
        boolean fetch = head.is("SUBSCRIBE") && head.expires().orElse(Expires.MAX) == 0;
        return overload.cause(2, head.is("INVITE") || fetch);
    }

    private void admit(Arrival arrival, Request request, Sender sender) {
        Site site = wire.directory().site();
        Optional<Fault> overloaded = overloadFor(request, arrival.flow(), site);
        if (overloaded.isPresent() && !isUrgent(request.info())) {
            shed(arrival, overloaded.get());
            return;
        }
        Gate.Outcome outcome = Gate.admit(request, sender, site);
        if (outcome instanceof Gate.Admitted admitted) {
            onLoop(arrival, request, admitted.feature(), accepted -> dispatch(accepted, admitted));
        } else {
            answerAtOnce(arrival, request, ((Gate.Answered) outcome).response());
        }
    }

    private static boolean isUrgent(McpttInfo info) {
        return Stream.of(McpttInfo.EMERGENCY_IND, McpttInfo.IMMINENT_PERIL_IND, McpttInfo.ALERT_IND)
                .anyMatch(indicator -> info.get(indicator).orElse(false));
    }

    private void shed(Arrival arrival, Fault cause) {
        wire.loop().faults().refused(cause);
        arrival.count(SipCounters.Cause.OVERLOAD);
        answerAtOnce(arrival, arrival.head(), Overload.refusal(arrival.head()));
    }

    /** Keeps no state, and troubles the loop only for its observers, while it has time for them. */
    private void answerAtOnce(Arrival arrival, Request request, Response response) {
        if (request.is("ACK")) {
            return;
        }
        if (!wire.loop().inCharge()) {
            answerAfterLapse(arrival, request, response);
            return;
        }
        Flow flow = arrival.flow();
        Response sent = arrival.answer(response.signedBy(wire.directory().site().domain()));
        if (!wire.observers().get().isEmpty() && overload.isIdle()) {
            overload.execute(() -> {
                wire.received(request, flow);
                wire.sent(sent, flow);
            });
        }
    }

    /** A sender on a connection does not repeat its request, so the fence holds the answer while there is room. */
    private void answerAfterLapse(Arrival arrival, Request request, Response response) {
        Flow flow = arrival.flow();
        if (!flow.reliable() || overload.cause(1, false).isPresent()) {
            wire.loop().faults().refused(LEASE_LAPSED);
            return;
        }
        ServerTransaction.Arrival accepted =
                new ServerTransaction.Arrival(request, flow, overload.untilAnswered(arrival.accept()));
        overload.execute(() -> {
            wire.received(request, flow);
            answer(accepted, response, wire.loop().token());
        });
    }

    private void onLoop(Arrival arrival, Request request, Feature feature, Consumer<ServerTransaction.Arrival> step) {
        // An INVITE waits for a person, and is no load meanwhile.
        Transport.Responder responder =
                request.is("INVITE") || request.is("ACK") ? arrival.accept() : overload.untilAnswered(arrival.accept());
        ServerTransaction.Arrival accepted = new ServerTransaction.Arrival(request, arrival.flow(), responder);
        overload.execute(() -> {
            wire.received(request, accepted.flow());
            opening.whenOpen(feature, () -> step.accept(accepted));
        });
    }

    private void ack(ServerTransaction.Arrival arrival) {
        inviteFor(arrival).ifPresent(invite -> invite.ack(Optional.of(arrival.request())));
    }

    private void dispatch(ServerTransaction.Arrival arrival, Gate.Admitted admitted) {
        Optional<RequestHandler> handler = handlers.get().stream()
                .filter(candidate -> candidate.feature() == admitted.feature())
                .findFirst();
        if (handler.isEmpty()) {
            wire.loop().faults().refused(new Fault("bundles", "feature_stopped", isStopped(admitted.feature())));
            answer(arrival, stopped(admitted.feature()), wire.loop().token());
        } else if (arrival.request().is("INVITE")) {
            InviteKey key = InviteKey.of(arrival);
            ServerTransaction invite = new ServerTransaction(arrival, admitted, trust, wire, () -> invites.remove(key));
            if (invites.putIfAbsent(key, invite) == null) {
                invite.handleBy(handler.get());
            } else {
                // RFC 3261 8.2.2.2. A retransmission that has outlived its transaction gets the 2xx again (RFC 6026).
                Response again = inviteFor(arrival)
                        .filter(first -> branch(first.request()).equals(branch(arrival.request())))
                        .flatMap(ServerTransaction::accepted)
                        .orElseGet(() -> wire.complete(
                                arrival.request(),
                                Response.refusal(482, "this INVITE has come by another path already"),
                                wire.loop().token()));
                wire.respond(again, arrival.flow(), arrival.responder());
            }
        } else {
            new ServerTransaction(arrival, admitted, trust, wire, () -> {}).handleBy(handler.get());
        }
    }

    private static Optional<String> branch(Request request) {
        return request.headers().value("Via").flatMap(via -> via.parameter("branch"));
    }

    private static Response stopped(Feature feature) {
        return feature == Feature.CONFERENCE
                ? Response.refusal(489, isStopped(feature)).with("Allow-Events", "presence, poc-settings")
                : Response.unavailable(isStopped(feature));
    }

    private static String isStopped(Feature feature) {
        return "the " + feature.name().toLowerCase(Locale.ROOT) + " function is stopped";
    }

    private void cancel(ServerTransaction.Arrival arrival) {
        Optional<ServerTransaction> invite = inviteFor(arrival);
        if (invite.isEmpty()) {
            answer(arrival, Response.DOES_NOT_EXIST, wire.loop().token());
        } else {
            answer(arrival, Response.OK, invite.get().localTag());
            invite.get().cancel(arrival.request());
        }
    }

    private Optional<ServerTransaction> inviteFor(ServerTransaction.Arrival arrival) {
        return Optional.ofNullable(invites.get(InviteKey.of(arrival)))
                .filter(invite -> trust.isSameSender(
                        arrival.flow(), invite.flow(), wire.directory().site()));
    }

    private void answer(ServerTransaction.Arrival arrival, Response response, String toTag) {
        wire.respond(wire.complete(arrival.request(), response, toTag), arrival.flow(), arrival.responder());
    }
}
