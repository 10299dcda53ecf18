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
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.UndecodedRequest;
import org.callsign.site.Site;

/** Routes each request to its feature, and each CANCEL and ACK to its INVITE. */
final class RequestDispatcher {
    private static final Fault LEASE_LAPSED =
            new Fault("lease", "lease_lapsed", "requests were ignored while the lease had lapsed");

    private final Map<InviteKey, ServerTransaction> invites = new HashMap<>();
    private final MessageOutlet outlet;
    private final TrustClassifier trust;
    private final RequestValidator validator;
    private final OverloadDetector overload;
    private final StartupBuffer startupBuffer;
    private final Supplier<List<RequestHandler>> handlers;

    /**
     * What an INVITE shares with its CANCEL and its ACK. The source host is included so that a third party cannot match
     * it.
     */
    private record InviteKey(String callId, Optional<String> fromTag, long sequence, String host) {
        static InviteKey of(ServerTransaction.TransportRequest arrival) {
            SipRequest request = arrival.request();
            return new InviteKey(
                    request.callId(),
                    request.fromTag(),
                    request.sequence(),
                    arrival.flow().remote().host());
        }
    }

    RequestDispatcher(
            MessageOutlet outlet,
            TrustClassifier trust,
            DigestAuthenticator digest,
            OverloadDetector overload,
            StartupBuffer startupBuffer,
            Supplier<List<RequestHandler>> handlers) {
        this.outlet = outlet;
        this.trust = trust;
        this.overload = overload;
        this.startupBuffer = startupBuffer;
        this.handlers = handlers;
        validator = new RequestValidator(trust, digest);
    }

    /** Never refuses an INVITE or a MESSAGE: it may be an emergency, which only its body shows. */
    Optional<SipResponse> earlyRefusal(SipRequest head, SipFlow flow) {
        Site site = outlet.directory().site();
        if (head.is("INVITE") || head.is("MESSAGE") || !outlet.loop().inCharge()) {
            return Optional.empty();
        }
        return overloadFor(head, flow, site).map(cause -> {
            outlet.loop().faults().refused(cause);
            return OverloadDetector.refusal(head).withWarnAgent(site.domain());
        });
    }

    /** Called on the transport's thread. Runs the checks that need no state from the loop, cheapest first. */
    void arrived(UndecodedRequest arrival) {
        SipRequest head = arrival.head();
        Site site = outlet.directory().site();
        if (!outlet.loop().inCharge() && isNewWork(head) && !arrival.flow().reliable()) {
            // No answer may be sent. Over UDP the sender repeats its request, or turns to the node that has taken over.
            outlet.loop().faults().refused(LEASE_LAPSED);
        } else if (overload.isFull()) {
            shed(arrival, OverloadDetector.QUEUES_LONG);
        } else if (head.is("ACK")) {
            arrival.read().ifPresent(ack -> onLoop(arrival, ack, SipFeature.CALL, this::ack));
        } else if (head.is("CANCEL")) {
            onLoop(arrival, head, SipFeature.CALL, this::cancel);
        } else {
            RequestValidator.Identity identity = validator.identify(head, arrival.flow(), site);
            if (identity instanceof RequestValidator.Identified identified) {
                arrival.read().ifPresent(request -> admit(arrival, request, identified.sender()));
            } else if (identity instanceof RequestValidator.Unauthenticated unauthenticated) {
                arrival.count(SipCounters.Cause.UNAUTHENTICATED);
                answerStatelessly(arrival, head, unauthenticated.response());
            } else {
                answerStatelessly(arrival, head, ((RequestValidator.Answered) identity).response());
            }
        }
    }

    /**
     * OPTIONS does not count as new work. A core that got 503 for it would treat this server as down, even for
     * emergency calls.
     */
    private static boolean isNewWork(SipRequest head) {
        return !RequestValidator.inDialog(head) && !head.is("ACK") && !head.is("CANCEL") && !head.is("OPTIONS");
    }

    /** A peer's request usually continues work that the peer has accepted, so it is refused later than a client's. */
    private Optional<Fault> overloadFor(SipRequest head, SipFlow flow, Site site) {
        Optional<Fault> cause = isNewWork(head) ? overload.cause(1, head.is("INVITE")) : Optional.empty();
        if (cause.isEmpty() || !trust.isFromPeer(head, flow, site)) {
            return cause;
        }
        // A peer resolves an alias for its caller by a fetch (TS 24.379 9A.2.2.2.8).
        boolean fetch = head.is("SUBSCRIBE") && head.expires().orElse(Expires.MAX) == 0;
        return overload.cause(2, head.is("INVITE") || fetch);
    }

    private void admit(UndecodedRequest arrival, SipRequest request, SenderIdentity sender) {
        Site site = outlet.directory().site();
        Optional<Fault> overloaded = overloadFor(request, arrival.flow(), site);
        if (overloaded.isPresent() && !isUrgent(request.info())) {
            shed(arrival, overloaded.get());
            return;
        }
        RequestValidator.Outcome outcome = RequestValidator.admit(request, sender, site);
        if (outcome instanceof RequestValidator.Admitted admitted) {
            onLoop(arrival, request, admitted.feature(), accepted -> dispatch(accepted, admitted));
        } else {
            answerStatelessly(arrival, request, ((RequestValidator.Answered) outcome).response());
        }
    }

    private static boolean isUrgent(McpttInfo info) {
        return Stream.of(McpttInfo.EMERGENCY_IND, McpttInfo.IMMINENT_PERIL_IND, McpttInfo.ALERT_IND)
                .anyMatch(indicator -> info.get(indicator).orElse(false));
    }

    private void shed(UndecodedRequest arrival, Fault cause) {
        outlet.loop().faults().refused(cause);
        arrival.count(SipCounters.Cause.OVERLOAD);
        answerStatelessly(arrival, arrival.head(), OverloadDetector.refusal(arrival.head()));
    }

    /** Answers without a transaction. The observers are told on the loop, but only while its queue is short. */
    private void answerStatelessly(UndecodedRequest arrival, SipRequest request, SipResponse response) {
        if (request.is("ACK")) {
            return;
        }
        if (!outlet.loop().inCharge()) {
            answerAfterLapse(arrival, request, response);
            return;
        }
        SipFlow flow = arrival.flow();
        SipResponse sent =
                arrival.answer(response.withWarnAgent(outlet.directory().site().domain()));
        if (!outlet.observers().get().isEmpty() && overload.isIdle()) {
            overload.execute(() -> {
                outlet.received(request, flow);
                outlet.sent(sent, flow);
            });
        }
    }

    /**
     * Answers while the lease has lapsed. Requests over TCP or TLS are not retransmitted, so {@link LeaseFence} holds
     * the response, unless the server is overloaded.
     */
    private void answerAfterLapse(UndecodedRequest arrival, SipRequest request, SipResponse response) {
        SipFlow flow = arrival.flow();
        if (!flow.reliable() || overload.cause(1, false).isPresent()) {
            outlet.loop().faults().refused(LEASE_LAPSED);
            return;
        }
        ServerTransaction.TransportRequest accepted =
                new ServerTransaction.TransportRequest(request, flow, overload.untilAnswered(arrival.accept()));
        overload.execute(() -> {
            outlet.received(request, flow);
            answer(accepted, response, outlet.loop().token());
        });
    }

    private void onLoop(
            UndecodedRequest arrival,
            SipRequest request,
            SipFeature feature,
            Consumer<ServerTransaction.TransportRequest> step) {
        // An INVITE waits for a person, so it does not count as unanswered.
        Transport.Responder responder =
                request.is("INVITE") || request.is("ACK") ? arrival.accept() : overload.untilAnswered(arrival.accept());
        ServerTransaction.TransportRequest accepted =
                new ServerTransaction.TransportRequest(request, arrival.flow(), responder);
        overload.execute(() -> {
            outlet.received(request, accepted.flow());
            startupBuffer.whenReady(feature, () -> step.accept(accepted));
        });
    }

    private void ack(ServerTransaction.TransportRequest arrival) {
        inviteFor(arrival).ifPresent(invite -> invite.ack(Optional.of(arrival.request())));
    }

    private void dispatch(ServerTransaction.TransportRequest arrival, RequestValidator.Admitted admitted) {
        Optional<RequestHandler> handler = handlers.get().stream()
                .filter(candidate -> candidate.feature() == admitted.feature())
                .findFirst();
        if (handler.isEmpty()) {
            outlet.loop().faults().refused(new Fault("bundles", "feature_stopped", stoppedMessage(admitted.feature())));
            answer(
                    arrival,
                    stopped(admitted.feature(), arrival.request()),
                    outlet.loop().token());
        } else if (arrival.request().is("INVITE")) {
            InviteKey key = InviteKey.of(arrival);
            ServerTransaction invite =
                    new ServerTransaction(arrival, admitted, trust, outlet, () -> invites.remove(key));
            if (invites.putIfAbsent(key, invite) == null) {
                invite.handleBy(handler.get());
            } else {
                // RFC 3261 8.2.2.2. A retransmission that has outlived its transaction gets the 2xx again (RFC 6026).
                SipResponse again = inviteFor(arrival)
                        .filter(first -> branch(first.request()).equals(branch(arrival.request())))
                        .flatMap(ServerTransaction::accepted)
                        .orElseGet(() -> outlet.complete(
                                arrival.request(),
                                SipResponse.refusal(482, "this INVITE has come by another path already"),
                                outlet.loop().token()));
                outlet.respond(again, arrival.flow(), arrival.responder());
            }
        } else {
            new ServerTransaction(arrival, admitted, trust, outlet, () -> {}).handleBy(handler.get());
        }
    }

    private static Optional<String> branch(SipRequest request) {
        return request.headers().value("Via").flatMap(via -> via.parameter("branch"));
    }

    /** Within a dialog, 489 would end a subscription that is still in the store (RFC 6665 4.1.2.2). */
    private static SipResponse stopped(SipFeature feature, SipRequest request) {
        return feature == SipFeature.CONFERENCE && !RequestValidator.inDialog(request)
                ? SipResponse.refusal(489, stoppedMessage(feature)).with("Allow-Events", "presence, poc-settings")
                : SipResponse.unavailable(stoppedMessage(feature));
    }

    private static String stoppedMessage(SipFeature feature) {
        return "the " + feature.name().toLowerCase(Locale.ROOT) + " function is stopped";
    }

    private void cancel(ServerTransaction.TransportRequest arrival) {
        Optional<ServerTransaction> invite = inviteFor(arrival);
        if (invite.isEmpty()) {
            answer(arrival, SipResponse.DOES_NOT_EXIST, outlet.loop().token());
        } else {
            answer(arrival, SipResponse.OK, invite.get().localTag());
            invite.get().cancel(arrival.request());
        }
    }

    private Optional<ServerTransaction> inviteFor(ServerTransaction.TransportRequest arrival) {
        return Optional.ofNullable(invites.get(InviteKey.of(arrival)))
                .filter(invite -> trust.isSameSender(
                        arrival.flow(), invite.flow(), outlet.directory().site()));
    }

    private void answer(ServerTransaction.TransportRequest arrival, SipResponse response, String toTag) {
        outlet.respond(outlet.complete(arrival.request(), response, toTag), arrival.flow(), arrival.responder());
    }
}
