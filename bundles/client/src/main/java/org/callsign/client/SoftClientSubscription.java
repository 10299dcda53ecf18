package org.callsign.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.jspecify.annotations.Nullable;

/** The subscriber's side of one subscription (RFC 6665 4.1). */
final class SoftClientSubscription {
    private final ClientUserAgent agent;
    private final SipRequest initial;
    private final Consumer<SipRequest> notifications;
    private final Runnable onEnd;
    private final CompletableFuture<SipRequest> first;
    private @Nullable Dialog dialog;
    private long lastSequence = -1;
    private ClientEventLoop.Timer timer = ClientEventLoop.NO_TIMER;
    private boolean ended;

    /** @param request a SUBSCRIBE that lacks only its Contact */
    SoftClientSubscription(
            ClientUserAgent agent, SipRequest request, Consumer<SipRequest> notifications, Runnable onEnd) {
        this.agent = agent;
        this.initial = request.with("Contact", agent.contact());
        this.notifications = notifications;
        this.onEnd = onEnd;
        first = agent.loop.expect(() -> "no NOTIFY has followed the SUBSCRIBE to " + request.event());
    }

    /** A SUBSCRIBE for MCPTT's use of the presence package (TS 24.379 9.2.1.3). */
    static SipRequest toPresence(ClientUserAgent agent, Uri psi, long expires, Body body) {
        return agent.originate("SUBSCRIBE", psi)
                .with("Event", "presence")
                .with("Expires", Long.toString(expires))
                .with("Accept", Presence.MEDIA_TYPE)
                .with(body);
    }

    /** Completes with the first NOTIFY, which may overtake the 200. */
    CompletableFuture<SipRequest> start() {
        agent.transport.dialogs.put(tag(), this::received);
        CompletableFuture<SipRequest> accepted = agent.loop.tracked();
        ClientEventLoop.whenDone(accepted, () -> {
            if (accepted.isCompletedExceptionally()) {
                forget();
            }
        });
        agent.send(initial, (sent, response) -> {
            if (response.success()) {
                dialog = Dialog.answered(sent, response, agent.transport.flow());
                refreshLater(response);
                ClientEventLoop.relay(first, accepted);
            } else if (!response.provisional()) {
                first.cancel(false);
                accepted.completeExceptionally(new RefusedException(response));
            }
        });
        return accepted;
    }

    /** Asks for the whole state again. */
    void refresh() {
        ClientEventLoop.detach(resubscribe(Expires.MAX));
    }

    /** Completes even if the notifier has ended it first. */
    CompletableFuture<Void> end() {
        return resubscribe(0).exceptionally(failure -> null);
    }

    private CompletableFuture<Void> resubscribe(long expires) {
        if (dialog == null || ended) {
            return ClientEventLoop.done();
        }
        dialog = dialog.next();
        SipRequest request = dialog.request("SUBSCRIBE")
                .plus(initial.headers().only("Event", "Accept", "Contact"))
                .with("Expires", Long.toString(expires));
        CompletableFuture<SipResponse> answer = agent.exchange(request);
        ClientEventLoop.whenDone(answer, () -> {
            if (answer.isCompletedExceptionally()) {
                forget();
            }
        });
        return answer.thenAccept(this::refreshLater);
    }

    private void refreshLater(SipResponse response) {
        timer.cancel();
        long granted = response.expires().orElse(Expires.MAX);
        if (!ended) {
            timer = granted == 0
                    ? agent.loop.after(SipTimers.TRANSACTION, this::forget)
                    : agent.loop.after(Duration.ofSeconds(granted).dividedBy(2), this::refresh);
        }
    }

    private void received(ClientTransport.Received received) {
        SipRequest notify = received.request();
        received.respond(notify.is("NOTIFY") ? SipResponse.OK : SipResponse.of(405));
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
            agent.transport.dialogs.remove(tag());
            onEnd.run();
        }
    }

    private String tag() {
        return initial.fromTag().orElseThrow();
    }
}
