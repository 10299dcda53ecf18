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

/** Brings each request to its feature, and each CANCEL and ACK to its INVITE. */
final class RequestDispatcher {
    private static final Fault LEASE_LAPSED =
            new Fault("lease", "lease_lapsed", "requests were ignored while the lease had lapsed");

    private final Map<InviteKey, ServerTransaction> invites = new HashMap<>();
    private final MessageOutlet messageOutlet;
    private final TrustClassifier trust;
    private final RequestValidator validator;
    private final OverloadDetector overload;
    private final StartupBuffer startupBuffer;
    private final Supplier<List<RequestHandler>> handlers;

    /** What an INVITE shares with its CANCEL and its ACK. The host keeps a third party from taking its place. */
    private record InviteKey(String callId, Optional<String> fromTag, long sequence, String host) {
        static InviteKey of(ServerTransaction.Arrival arrival) {
            SipRequest request = arrival.request();
            return new InviteKey(
                    request.callId(),
                    request.fromTag(),
                    request.sequence(),
                    arrival.flow().remote().host());
        }
    }

    RequestDispatcher(
            MessageOutlet messageOutlet,
            TrustClassifier trust,
            DigestAuthenticator digest,
            OverloadDetector overload,
            StartupBuffer startupBuffer,
            Supplier<List<RequestHandler>> handlers) {
        this.messageOutlet = messageOutlet;
        this.trust = trust;
        this.overload = overload;
        this.startupBuffer = startupBuffer;
        this.handlers = handlers;
        validator = new RequestValidator(trust, digest);
    }

    /** An INVITE or a MESSAGE may be an emergency, which only its body tells. */
    Optional<SipResponse> earlyRefusal(SipRequest head, SipFlow flow) {
        Site site = messageOutlet.directory().site();
        if (head.is("INVITE") || head.is("MESSAGE") || !messageOutlet.loop().inCharge()) {
            return Optional.empty();
        }
        return overloadFor(head, flow, site).map(cause -> {
            messageOutlet.loop().faults().refused(cause);
            return OverloadDetector.refusal(head).signedBy(site.domain());
        });
    }

    /** Called on the transport's thread, which does the work that needs no state of the loop's, cheapest first. */
    void arrived(UndecodedRequest arrival) {
        SipRequest head = arrival.head();
        Site site = messageOutlet.directory().site();
        if (!messageOutlet.loop().inCharge()
                && isNewWork(head)
                && !arrival.flow().reliable()) {
            // No answer may be sent. Over UDP the sender repeats its request, or turns to the node that has taken over.
            messageOutlet.loop().faults().refused(LEASE_LAPSED);
        } else if (overload.isFull()) {
            shed(arrival, OverloadDetector.QUEUES_LONG);
        } else if (head.is("ACK")) {
            arrival.read().ifPresent(ack -> onLoop(arrival, ack, SipFeature.CALL, this::ack));
        } else if (head.is("CANCEL")) {
            onLoop(arrival, head, SipFeature.CALL, this::cancel);
        } else {
            RequestValidator.Identity identity = validator.identify(head, arrival.flow(), site);
            if (identity instanceof RequestValidator.Known known) {
                arrival.read().ifPresent(request -> admit(arrival, request, known.sender()));
            } else if (identity instanceof RequestValidator.Unproven unproven) {
                arrival.count(SipCounters.Cause.UNAUTHENTICATED);
                answerAtOnce(arrival, head, unproven.response());
            } else {
                answerAtOnce(arrival, head, ((RequestValidator.Answered) identity).response());
            }
        }
    }

    /** OPTIONS is not: a core that got 503 for it would take this server for dead, emergency calls and all. */
    private static boolean isNewWork(SipRequest head) {
        return !RequestValidator.inDialog(head) && !head.is("ACK") && !head.is("CANCEL") && !head.is("OPTIONS");
    }

    /** A peer's request mostly carries on what that peer has accepted, so it is refused later than a client's. */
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
        Site site = messageOutlet.directory().site();
        Optional<Fault> overloaded = overloadFor(request, arrival.flow(), site);
        if (overloaded.isPresent() && !isUrgent(request.info())) {
            shed(arrival, overloaded.get());
            return;
        }
        RequestValidator.Outcome outcome = RequestValidator.admit(request, sender, site);
        if (outcome instanceof RequestValidator.Admitted admitted) {
            onLoop(arrival, request, admitted.feature(), accepted -> dispatch(accepted, admitted));
        } else {
            answerAtOnce(arrival, request, ((RequestValidator.Answered) outcome).response());
        }
    }

    private static boolean isUrgent(McpttInfo info) {
        return Stream.of(McpttInfo.EMERGENCY_IND, McpttInfo.IMMINENT_PERIL_IND, McpttInfo.ALERT_IND)
                .anyMatch(indicator -> info.get(indicator).orElse(false));
    }

    private void shed(UndecodedRequest arrival, Fault cause) {
        messageOutlet.loop().faults().refused(cause);
        arrival.count(SipCounters.Cause.OVERLOAD);
        answerAtOnce(arrival, arrival.head(), OverloadDetector.refusal(arrival.head()));
    }

    /** Keeps no state, and troubles the loop only for its observers, while it has time for them. */
    private void answerAtOnce(UndecodedRequest arrival, SipRequest request, SipResponse response) {
        if (request.is("ACK")) {
            return;
        }
        if (!messageOutlet.loop().inCharge()) {
            answerAfterLapse(arrival, request, response);
            return;
        }
        SipFlow flow = arrival.flow();
        SipResponse sent = arrival.answer(
                response.signedBy(messageOutlet.directory().site().domain()));
        if (!messageOutlet.observers().get().isEmpty() && overload.isIdle()) {
            overload.execute(() -> {
                messageOutlet.received(request, flow);
                messageOutlet.sent(sent, flow);
            });
        }
    }

    /** A sender on a connection does not repeat its request, so the fence holds the answer while there is room. */
    private void answerAfterLapse(UndecodedRequest arrival, SipRequest request, SipResponse response) {
        SipFlow flow = arrival.flow();
        if (!flow.reliable() || overload.cause(1, false).isPresent()) {
            messageOutlet.loop().faults().refused(LEASE_LAPSED);
            return;
        }
        ServerTransaction.Arrival accepted =
                new ServerTransaction.Arrival(request, flow, overload.untilAnswered(arrival.accept()));
        overload.execute(() -> {
            messageOutlet.received(request, flow);
            answer(accepted, response, messageOutlet.loop().token());
        });
    }

    private void onLoop(
            UndecodedRequest arrival,
            SipRequest request,
            SipFeature feature,
            Consumer<ServerTransaction.Arrival> step) {
        // An INVITE waits for a person, and is no load meanwhile.
        Transport.Responder responder =
                request.is("INVITE") || request.is("ACK") ? arrival.accept() : overload.untilAnswered(arrival.accept());
        ServerTransaction.Arrival accepted = new ServerTransaction.Arrival(request, arrival.flow(), responder);
        overload.execute(() -> {
            messageOutlet.received(request, accepted.flow());
            startupBuffer.whenOpen(feature, () -> step.accept(accepted));
        });
    }

    private void ack(ServerTransaction.Arrival arrival) {
        inviteFor(arrival).ifPresent(invite -> invite.ack(Optional.of(arrival.request())));
    }

    private void dispatch(ServerTransaction.Arrival arrival, RequestValidator.Admitted admitted) {
        Optional<RequestHandler> handler = handlers.get().stream()
                .filter(candidate -> candidate.feature() == admitted.feature())
                .findFirst();
        if (handler.isEmpty()) {
            messageOutlet
                    .loop()
                    .faults()
                    .refused(new Fault("bundles", "feature_stopped", isStopped(admitted.feature())));
            answer(arrival, stopped(admitted.feature()), messageOutlet.loop().token());
        } else if (arrival.request().is("INVITE")) {
            InviteKey key = InviteKey.of(arrival);
            ServerTransaction invite =
                    new ServerTransaction(arrival, admitted, trust, messageOutlet, () -> invites.remove(key));
            if (invites.putIfAbsent(key, invite) == null) {
                invite.handleBy(handler.get());
            } else {
                // RFC 3261 8.2.2.2. A retransmission that has outlived its transaction gets the 2xx again (RFC 6026).
                SipResponse again = inviteFor(arrival)
                        .filter(first -> branch(first.request()).equals(branch(arrival.request())))
                        .flatMap(ServerTransaction::accepted)
                        .orElseGet(() -> messageOutlet.complete(
                                arrival.request(),
                                SipResponse.refusal(482, "this INVITE has come by another path already"),
                                messageOutlet.loop().token()));
                messageOutlet.respond(again, arrival.flow(), arrival.responder());
            }
        } else {
            new ServerTransaction(arrival, admitted, trust, messageOutlet, () -> {}).handleBy(handler.get());
        }
    }

    private static Optional<String> branch(SipRequest request) {
        return request.headers().value("Via").flatMap(via -> via.parameter("branch"));
    }

    private static SipResponse stopped(SipFeature feature) {
        return feature == SipFeature.CONFERENCE
                ? SipResponse.refusal(489, isStopped(feature)).with("Allow-Events", "presence, poc-settings")
                : SipResponse.unavailable(isStopped(feature));
    }

    private static String isStopped(SipFeature feature) {
        return "the " + feature.name().toLowerCase(Locale.ROOT) + " function is stopped";
    }

    private void cancel(ServerTransaction.Arrival arrival) {
        Optional<ServerTransaction> invite = inviteFor(arrival);
        if (invite.isEmpty()) {
            answer(arrival, SipResponse.DOES_NOT_EXIST, messageOutlet.loop().token());
        } else {
            answer(arrival, SipResponse.OK, invite.get().localTag());
            invite.get().cancel(arrival.request());
        }
    }

    private Optional<ServerTransaction> inviteFor(ServerTransaction.Arrival arrival) {
        return Optional.ofNullable(invites.get(InviteKey.of(arrival)))
                .filter(invite -> trust.isSameSender(
                        arrival.flow(), invite.flow(), messageOutlet.directory().site()));
    }

    private void answer(ServerTransaction.Arrival arrival, SipResponse response, String toTag) {
        messageOutlet.respond(
                messageOutlet.complete(arrival.request(), response, toTag), arrival.flow(), arrival.responder());
    }
}
