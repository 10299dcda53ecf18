package org.callsign.client.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.client.Call.State;
import org.callsign.client.RefusedException;
import org.callsign.codec.Body;
import org.callsign.codec.InfoKey;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Sdp;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Message;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;
import org.jspecify.annotations.Nullable;

/** A call's dialog from its INVITE on: re-INVITE, session timer and BYE (RFC 3261 clauses 13 to 15, RFC 4028). */
final class Session {
    static final String ALLOW = "INVITE, ACK, CANCEL, BYE, UPDATE, INFO, MESSAGE, NOTIFY, OPTIONS";

    private static final String INTERVAL = "3600";

    /** What is worth remembering from one message to the next. */
    private static final List<InfoKey<?>> NEWS = List.of(
            McpttInfo.CALLED_PARTY_ID, McpttInfo.CALLING_GROUP_ID, McpttInfo.RELEASE_REASON, McpttInfo.ALERT_IND);

    final Variable<State> state;
    final Variable<Urgency> urgency;
    final CompletableFuture<State> connected;
    volatile McpttInfo info = McpttInfo.EMPTY;
    volatile Optional<Uri> identity = Optional.empty();

    private final Agent agent;
    private final Voice voice;
    private @Nullable Dialog dialog;
    private Worker.Timer refresh = Worker.NO_TIMER;
    private Worker.Timer repeat = Worker.NO_TIMER;
    private String interval = INTERVAL;
    private boolean inviting;

    Session(Agent agent, Voice voice) {
        this.agent = agent;
        this.voice = voice;
        state = new Variable<>(agent.worker, "the call of " + agent.identity, State.CALLING);
        urgency = new Variable<>(agent.worker, "the urgency of the call of " + agent.identity, Urgency.NORMAL);
        connected = agent.worker.tracked();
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
        agent.link.dialogs.put(value.localTag(), this::received);
    }

    void learn(McpttInfo news) {
        for (InfoKey<?> key : NEWS) {
            learn(news, key);
        }
        urgency.set(Indicators.after(urgency.get(), news));
    }

    private <T> void learn(McpttInfo news, InfoKey<T> key) {
        news.get(key).ifPresent(value -> info = info.with(key, value));
    }

    void connect() {
        state.set(State.CONNECTED);
        connected.complete(State.CONNECTED);
    }

    /** Takes the answer in a 2xx to our INVITE or UPDATE. */
    void accepted(Response response) {
        response.part(Sdp.class).ifPresent(voice::answered);
        learn(response.info());
        time(response, "uac");
    }

    /** Sends the 2xx to an INVITE or UPDATE. The client chooses to be the refresher (TS 24.379 6.2.3.1.1). */
    void accept(Link.Received received, Body body) {
        Request request = received.request();
        String refresher = time(request, "uas");
        Response ok = Response.OK.plus(headers(";refresher=" + refresher)).with(body);
        Response answer = request.headers().lists("Supported", "timer") ? ok.with("Require", "timer") : ok;
        received.respond(answer);
        if (request.is("INVITE")) {
            repeat.cancel();
            repeat(() -> received.respond(answer), Timeouts.T1, Timeouts.TRANSACTION);
        }
    }

    private void repeat(Runnable answer, Duration pause, Duration left) {
        repeat = agent.worker.after(pause, () -> {
            if (left.compareTo(pause) <= 0) {
                Worker.detach(bye());
            } else {
                answer.run();
                repeat(answer, Collections.min(List.of(pause.multipliedBy(2), Timeouts.T2)), left.minus(pause));
            }
        });
    }

    /** Restarts the session timer, and names the refresher. */
    private String time(Message message, String ownRole) {
        HeaderValue expires = message.headers().value("Session-Expires").orElse(HeaderValue.of(interval));
        String refresher = expires.parameter("refresher").orElse(ownRole);
        Duration lifetime =
                Duration.ofSeconds(Math.max(2, Expires.number(expires.value()).orElse(Expires.MAX)));
        interval = Long.toString(lifetime.toSeconds());
        refresh.cancel();
        refresh = refresher.equalsIgnoreCase(ownRole)
                ? agent.worker.after(
                        lifetime.dividedBy(2), () -> Worker.detach(modify("UPDATE", Headers.NONE, Body.EMPTY)))
                : agent.worker.after(lifetime, () -> Worker.detach(bye()));
        return refresher;
    }

    /** Sends a re-INVITE or UPDATE. */
    CompletableFuture<Void> modify(String method, Headers more, Body body) {
        if (state.get() != State.CONNECTED) {
            return CompletableFuture.failedFuture(new RefusedException("the call is not connected"));
        }
        Request request =
                next(method).plus(headers(";refresher=uac")).plus(more).with(body);
        CompletableFuture<Response> answer = agent.ask(request);
        if (request.is("INVITE")) {
            inviting = true;
            Worker.whenDone(answer, () -> inviting = false);
        }
        return answer.whenComplete((response, failure) -> {
                    if (failure instanceof RefusedException refused
                            && refused.response().filter(Session::isFatal).isPresent()) {
                        end(refused);
                    }
                })
                .thenAccept(response -> {
                    if (state.get() == State.CONNECTED) {
                        learn(request.info());
                        accepted(response);
                    }
                });
    }

    private static boolean isFatal(Response response) {
        return response.status() == 481 || response.status() == 408;
    }

    /** The call is over as soon as the BYE is sent, whatever answers it. */
    CompletableFuture<Void> bye() {
        CompletableFuture<Void> answered = agent.tell(next("BYE")).exceptionally(failure -> null);
        end(new RefusedException("the call was cancelled"));
        return answered;
    }

    /** @param reason for whoever still waits for the call to connect */
    void end(RuntimeException reason) {
        refresh.cancel();
        repeat.cancel();
        if (dialog != null) {
            agent.link.dialogs.remove(dialog.localTag());
        }
        voice.close();
        state.set(State.ENDED);
        connected.completeExceptionally(reason);
    }

    private Request next(String method) {
        dialog = requireNonNull(dialog).next();
        return dialog.request(method);
    }

    private void received(Link.Received received) {
        Request request = received.request();
        switch (request.method()) {
            case "ACK" -> repeat.cancel();
            case "BYE" -> {
                received.respond(Response.OK);
                learn(request.info());
                end(new RefusedException("the caller has gone"));
            }
            case "INVITE", "UPDATE" -> modified(received);
            case "INFO", "OPTIONS", "CANCEL" -> {
                received.respond(Response.OK);
                learn(request.info());
            }
            default -> received.respond(Response.of(405).with("Allow", ALLOW));
        }
    }

    private void modified(Link.Received received) {
        Request request = received.request();
        Optional<Sdp> offer = request.part(Sdp.class);
        if ((inviting || state.get() != State.CONNECTED) && (request.is("INVITE") || offer.isPresent())) {
            received.respond(Response.of(491));
        } else if (offer.filter(sdp -> !Voice.canAnswer(sdp)).isPresent()) {
            received.respond(Response.of(488));
        } else {
            dialog = requireNonNull(dialog).after(request);
            Optional<Sdp> ours = offer.map(voice::answer)
                    .or(() -> request.is("INVITE") ? Optional.of(voice.offerAgain()) : Optional.empty());
            accept(received, Body.of(ours.stream().toList()));
            learn(request.info());
        }
    }
}
