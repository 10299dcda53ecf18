package org.callsign.sip.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.callsign.sip.Feature;
import org.callsign.sip.Request;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.Response;

/** Brings each request to its feature, and each CANCEL and ACK to its INVITE. */
final class Dispatcher {
    private final Map<InviteKey, ServerTransaction> invites = new HashMap<>();
    private final Wire wire;
    private final Trust trust;
    private final Gate gate;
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

    Dispatcher(Wire wire, Trust trust, Supplier<List<RequestHandler>> handlers) {
        this.wire = wire;
        this.trust = trust;
        this.handlers = handlers;
        gate = new Gate(trust, new Digest(wire.loop()::now));
    }

    /** Called on the transport's thread, which does the work that needs no state of the loop's. */
    void received(ServerTransaction.Arrival arrival) {
        Request request = arrival.request();
        Runnable step;
        if (request.is("ACK")) {
            step = () -> inviteFor(arrival).ifPresent(invite -> invite.ack(Optional.of(request)));
        } else if (request.is("CANCEL")) {
            step = () -> cancel(arrival);
        } else {
            Gate.Outcome outcome =
                    gate.admit(request, arrival.flow(), wire.directory().site());
            step = outcome instanceof Gate.Admitted admitted
                    ? () -> dispatch(arrival, admitted)
                    : () -> answer(
                            arrival,
                            ((Gate.Answered) outcome).response(),
                            wire.loop().token());
        }
        wire.loop().execute(() -> {
            wire.received(request, arrival.flow());
            step.run();
        });
    }

    private void dispatch(ServerTransaction.Arrival arrival, Gate.Admitted admitted) {
        Optional<RequestHandler> handler = handlers.get().stream()
                .filter(candidate -> candidate.feature() == admitted.feature())
                .findFirst();
        if (handler.isEmpty()) {
            answer(arrival, stopped(admitted.feature()), wire.loop().token());
        } else if (arrival.request().is("INVITE")) {
            InviteKey key = InviteKey.of(arrival);
            ServerTransaction invite = new ServerTransaction(arrival, admitted, trust, wire, () -> invites.remove(key));
            if (invites.putIfAbsent(key, invite) == null) {
                invite.handleBy(handler.get());
            } else if (!branch(invites.get(key).request()).equals(branch(arrival.request()))) {
                // RFC 3261 8.2.2.2. A mere retransmission is absorbed, as its 2xx is being repeated (RFC 6026).
                answer(arrival, Response.of(482), wire.loop().token());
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
                ? Response.of(489).with("Allow-Events", "presence, poc-settings")
                : Response.unavailable("the " + feature.name().toLowerCase(Locale.ROOT) + " function is stopped");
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
