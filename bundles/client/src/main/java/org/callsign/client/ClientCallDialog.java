package org.callsign.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.client.Call.State;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.McpttInfoKey;
import org.callsign.codec.Sdp;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.jspecify.annotations.Nullable;

/** A call's dialog from its INVITE on: re-INVITE, session timer and BYE (RFC 3261 clauses 13 to 15, RFC 4028). */
final class ClientCallDialog {
    static final String ALLOW = "INVITE, ACK, CANCEL, BYE, UPDATE, INFO, MESSAGE, NOTIFY, OPTIONS";

    private static final String INTERVAL = "3600";

    /** The mcptt-info values that are kept from one message to the next. */
    private static final List<McpttInfoKey<?>> REMEMBERED_KEYS = List.of(
            McpttInfo.CALLED_PARTY_ID, McpttInfo.CALLING_GROUP_ID, McpttInfo.RELEASE_REASON, McpttInfo.ALERT_IND);

    final MutableObservableValue<State> state;
    final MutableObservableValue<Urgency> urgency;
    final CompletableFuture<State> connected;
    volatile McpttInfo info = McpttInfo.EMPTY;
    volatile Optional<Uri> identity = Optional.empty();

    private final ClientUserAgent agent;
    private final ClientCallMedia media;
    private @Nullable Dialog dialog;
    private ClientEventLoop.Timer refresh = ClientEventLoop.NO_TIMER;
    private ClientEventLoop.Timer repeat = ClientEventLoop.NO_TIMER;
    private String interval = INTERVAL;
    private boolean inviting;

    ClientCallDialog(ClientUserAgent agent, ClientCallMedia media) {
        this.agent = agent;
        this.media = media;
        state = new MutableObservableValue<>(agent.loop, "the call of " + agent.identity, State.CALLING);
        urgency = new MutableObservableValue<>(
                agent.loop, "the urgency of the call of " + agent.identity, Urgency.NORMAL);
        connected = agent.loop.tracked();
    }

    /** The headers of an INVITE or UPDATE, and of a 2xx to one. */
    Headers headers(String refresher) {
        return Headers.NONE
                .plus("Contact", agent.contact())
                .plus("Allow", ALLOW)
                .plus("Supported", "timer")
                .plus("Session-Expires", interval + refresher);
    }

    void enter(Dialog value) {
        dialog = value;
        identity = Optional.of(value.remoteTarget());
        agent.transport.dialogs.put(value.localTag(), this::received);
    }

    void updateInfo(McpttInfo update) {
        for (McpttInfoKey<?> key : REMEMBERED_KEYS) {
            updateInfo(update, key);
        }
        urgency.set(UrgencyIndicators.after(urgency.get(), update));
    }

    private <T> void updateInfo(McpttInfo update, McpttInfoKey<T> key) {
        update.get(key).ifPresent(value -> info = info.with(key, value));
    }

    void connect() {
        state.set(State.CONNECTED);
        connected.complete(State.CONNECTED);
    }

    /** Takes the answer in a 2xx to our INVITE or UPDATE. */
    void accepted(SipResponse response) {
        response.part(Sdp.class).ifPresent(media::answered);
        updateInfo(response.info());
        restartSessionTimer(response, "uac");
    }

    /** Sends the 2xx to an INVITE or UPDATE. The client chooses to be the refresher (TS 24.379 6.2.3.1.1). */
    void accept(ClientTransport.Received received, Body body) {
        SipRequest request = received.request();
        String refresher = restartSessionTimer(request, "uas");
        SipResponse ok = SipResponse.OK.plus(headers(";refresher=" + refresher)).with(body);
        SipResponse answer = request.headers().lists("Supported", "timer") ? ok.with("Require", "timer") : ok;
        received.respond(answer);
        if (request.is("INVITE")) {
            repeat.cancel();
            repeat(() -> received.respond(answer), SipTimers.T1, SipTimers.TRANSACTION);
        }
    }

    private void repeat(Runnable answer, Duration pause, Duration left) {
        repeat = agent.loop.after(pause, () -> {
            if (left.compareTo(pause) <= 0) {
                ClientEventLoop.detach(bye());
            } else {
                answer.run();
                repeat(answer, Collections.min(List.of(pause.multipliedBy(2), SipTimers.T2)), left.minus(pause));
            }
        });
    }

    /** Restarts the session timer, and names the refresher. */
    private String restartSessionTimer(SipMessage message, String ownRole) {
        HeaderValue expires = message.headers().value("Session-Expires").orElse(HeaderValue.of(interval));
        String refresher = expires.parameter("refresher").orElse(ownRole);
        Duration lifetime =
                Duration.ofSeconds(Math.max(2, Expires.number(expires.value()).orElse(Expires.MAX)));
        interval = Long.toString(lifetime.toSeconds());
        refresh.cancel();
        refresh = refresher.equalsIgnoreCase(ownRole)
                ? agent.loop.after(
                        lifetime.dividedBy(2), () -> ClientEventLoop.detach(modify("UPDATE", Headers.NONE, Body.EMPTY)))
                : agent.loop.after(lifetime, () -> ClientEventLoop.detach(bye()));
        return refresher;
    }

    /** Sends a re-INVITE or UPDATE. */
    CompletableFuture<Void> modify(String method, Headers more, Body body) {
        if (state.get() != State.CONNECTED) {
            return CompletableFuture.failedFuture(new RefusedException("the call is not connected"));
        }
        SipRequest request =
                next(method).plus(headers(";refresher=uac")).plus(more).with(body);
        CompletableFuture<SipResponse> answer = agent.exchange(request);
        if (request.is("INVITE")) {
            inviting = true;
            ClientEventLoop.whenDone(answer, () -> inviting = false);
        }
        return answer.whenComplete((response, failure) -> {
                    if (failure instanceof RefusedException refused
                            && refused.response()
                                    .filter(ClientCallDialog::isFatal)
                                    .isPresent()) {
                        end(refused);
                    }
                })
                .thenAccept(response -> {
                    if (state.get() == State.CONNECTED) {
                        updateInfo(request.info());
                        accepted(response);
                    }
                });
    }

    private static boolean isFatal(SipResponse response) {
        return response.status() == 481 || response.status() == 408;
    }

    /** The call is over as soon as the BYE is sent, whatever answers it. */
    CompletableFuture<Void> bye() {
        CompletableFuture<Void> answered =
                agent.requestWithoutResult(next("BYE")).exceptionally(failure -> null);
        end(new RefusedException("the call was cancelled"));
        return answered;
    }

    /** @param reason for whoever still waits for the call to connect */
    void end(RuntimeException reason) {
        refresh.cancel();
        repeat.cancel();
        if (dialog != null) {
            agent.transport.dialogs.remove(dialog.localTag());
        }
        media.close();
        state.set(State.ENDED);
        connected.completeExceptionally(reason);
    }

    private SipRequest next(String method) {
        dialog = requireNonNull(dialog).next();
        return dialog.request(method);
    }

    private void received(ClientTransport.Received received) {
        SipRequest request = received.request();
        switch (request.method()) {
            case "ACK" -> repeat.cancel();
            case "BYE" -> {
                received.respond(SipResponse.OK);
                updateInfo(request.info());
                end(new RefusedException("the caller has gone"));
            }
            case "INVITE", "UPDATE" -> modified(received);
            case "INFO", "OPTIONS", "CANCEL" -> {
                received.respond(SipResponse.OK);
                updateInfo(request.info());
            }
            default -> received.respond(SipResponse.of(405).with("Allow", ALLOW));
        }
    }

    private void modified(ClientTransport.Received received) {
        SipRequest request = received.request();
        Optional<Sdp> offer = request.part(Sdp.class);
        if ((inviting || state.get() != State.CONNECTED) && (request.is("INVITE") || offer.isPresent())) {
            received.respond(SipResponse.of(491));
        } else if (offer.filter(sdp -> !ClientCallMedia.canAnswer(sdp)).isPresent()) {
            received.respond(SipResponse.of(488));
        } else {
            dialog = requireNonNull(dialog).after(request);
            Optional<Sdp> ours = offer.map(media::answer)
                    .or(() -> request.is("INVITE") ? Optional.of(media.offerAgain()) : Optional.empty());
            accept(received, Body.of(ours.stream().toList()));
            updateInfo(request.info());
        }
    }
}
