package org.callsign.client.internal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.client.RefusedException;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;
import org.jspecify.annotations.Nullable;

/** The subscriber's side of one subscription (RFC 6665 4.1). */
final class Subscription {
    private final Agent agent;
    private final Request initial;
    private final Consumer<Request> notifications;
    private final Runnable onEnd;
    private final CompletableFuture<Request> first;
    private @Nullable Dialog dialog;
    private long lastSequence = -1;
    private Worker.Timer timer = Worker.NO_TIMER;
    private boolean ended;

    /** @param request a SUBSCRIBE that lacks only its Contact */
    Subscription(Agent agent, Request request, Consumer<Request> notifications, Runnable onEnd) {
        this.agent = agent;
        this.initial = request.with("Contact", agent.contact());
        this.notifications = notifications;
        this.onEnd = onEnd;
        first = agent.worker.expect(() -> "no NOTIFY has followed the SUBSCRIBE to " + request.event());
    }

    /** A SUBSCRIBE for MCPTT's use of the presence package (TS 24.379 9.2.1.3). */
    static Request toPresence(Agent agent, Uri psi, long expires, Body body) {
        return agent.originate("SUBSCRIBE", psi)
                .with("Event", "presence")
                .with("Expires", Long.toString(expires))
                .with("Accept", Presence.MEDIA_TYPE)
                .with(body);
    }

    /** Completes with the first NOTIFY, which may overtake the 200. */
    CompletableFuture<Request> start() {
        agent.link.dialogs.put(tag(), this::received);
        CompletableFuture<Request> accepted = agent.worker.tracked();
        Worker.whenDone(accepted, () -> {
            if (accepted.isCompletedExceptionally()) {
                forget();
            }
        });
        agent.send(initial, (sent, response) -> {
            if (response.success()) {
                dialog = Dialog.answered(sent, response, agent.link.flow());
                refreshLater(response);
                Worker.relay(first, accepted);
            } else if (!response.provisional()) {
                first.cancel(false);
                accepted.completeExceptionally(new RefusedException(response));
            }
        });
        return accepted;
    }

    /** Asks for the whole state again. */
    void refresh() {
        Worker.detach(resubscribe(Expires.MAX));
    }

    /** Completes even if the notifier has ended it first. */
    CompletableFuture<Void> end() {
        return resubscribe(0).exceptionally(failure -> null);
    }

    private CompletableFuture<Void> resubscribe(long expires) {
        if (dialog == null || ended) {
            return Worker.done();
        }
        dialog = dialog.next();
        Request request = dialog.request("SUBSCRIBE")
                .plus(initial.headers().only("Event", "Accept", "Contact"))
                .with("Expires", Long.toString(expires));
        CompletableFuture<Response> answer = agent.ask(request);
        Worker.whenDone(answer, () -> {
            if (answer.isCompletedExceptionally()) {
                forget();
            }
        });
        return answer.thenAccept(this::refreshLater);
    }

    private void refreshLater(Response response) {
        timer.cancel();
        long granted = response.expires().orElse(Expires.MAX);
        if (!ended) {
            timer = granted == 0
                    ? agent.worker.after(Timeouts.TRANSACTION, this::forget)
                    : agent.worker.after(Duration.ofSeconds(granted).dividedBy(2), this::refresh);
        }
    }

    private void received(Link.Received received) {
        Request notify = received.request();
        received.respond(notify.is("NOTIFY") ? Response.OK : Response.of(405));
        if (!notify.is("NOTIFY") || notify.sequence() <= lastSequence) {
            return;
        }
        lastSequence = notify.sequence();
        notifications.accept(notify);
        if (notify.headers().lists("Subscription-State", "terminated")) {
            forget();
        }
        first.complete(notify);
    }

    private void forget() {
        if (!ended) {
            ended = true;
            timer.cancel();
            agent.link.dialogs.remove(tag());
            onEnd.run();
        }
    }

    private String tag() {
        return initial.fromTag().orElseThrow();
    }
}
