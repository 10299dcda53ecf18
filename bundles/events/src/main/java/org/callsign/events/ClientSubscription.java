package org.callsign.events;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Dialog;
import org.callsign.sip.Expires;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/** This server's subscription to one target at a peer. When its dialog is lost, it makes a new one. */
final class ClientSubscription {
    private final Subscriber subscriber;
    private final Loop loop;
    private Row row;
    private String tag = "";
    private Headers repeated = Headers.NONE;
    private Timer timer = Timer.NONE;
    private long idleFrom;
    private long refreshBy = Long.MAX_VALUE;
    private int failures;
    private boolean awaitingResponse;
    private boolean refreshPending;
    private boolean ended;

    /** The stored row: the target, and the dialog once there is one. */
    record Row(String key, SubscriptionTarget interest, Optional<Dialog> dialog) {}

    ClientSubscription(Subscriber subscriber, Row row) {
        this.subscriber = subscriber;
        this.row = row;
        loop = subscriber.events().loop();
        row.dialog().ifPresent(dialog -> listen(dialog.localTag(), this::notified));
    }

    /** Starts a new dialog. Its first NOTIFY may overtake the 200 (RFC 6665 4.1.2.4). */
    void subscribe(Optional<PeerRequest> subscribe) {
        if (subscribe.isEmpty()) {
            end(TerminationReason.NORESOURCE);
            return;
        }
        SipFlow flow = subscribe.get().flow();
        SipRequest request = subscriber.initial(subscribe.get(), Expires.MAX);
        repeated = repeatedHeaders(request);
        storeDialog(Optional.empty());
        listen(request.fromTag().orElseThrow(), incoming -> {
            if (row.dialog().isEmpty()
                    && incoming.request().callId().equals(request.callId())
                    && incoming.isFrom(flow)) {
                storeDialog(Optional.of(Dialog.answering(incoming).over(flow).at(request.sequence())));
            }
            notified(incoming);
        });
        send(request, subscribe.get(), response -> {
            if (response.success() && row.dialog().isEmpty()) {
                storeDialog(Optional.of(Dialog.answered(request, response, flow)));
            }
            subscriber.eventPackage().answered(row.interest(), response);
            if (!response.success() && !response.temporary()) {
                end(response.status() == 404 ? TerminationReason.NORESOURCE : TerminationReason.REJECTED);
            }
        });
    }

    void probe() {
        if (!awaitingResponse && failures == 0 && loop.elapsedNanos() >= idleFrom) {
            refresh();
        }
    }

    void refresh() {
        if (ended || awaitingResponse) {
            refreshPending = awaitingResponse;
            return;
        }
        Optional<PeerRequest> initial = subscriber.eventPackage().subscribe(row.interest());
        Optional<Dialog> current = row.dialog()
                .filter(dialog -> initial.isPresent() && initial.get().flow().equals(dialog.flow()));
        if (current.isEmpty()) {
            renew();
            return;
        }
        repeated = repeatedHeaders(initial.orElseThrow().request());
        Dialog dialog = current.get().next();
        storeDialog(Optional.of(dialog));
        send(inDialog(dialog, Expires.MAX), initial.orElseThrow(), response -> {
            if (response.success()) {
                // RFC 3261 12.2.1.2: the 2xx may name a new remote target.
                storeDialog(row.dialog().map(known -> known.after(response)));
            } else if (!response.temporary() || response.status() == 480) {
                // RFC 6665 4.1.2.2 counts 480 among the answers that end a subscription.
                renew();
                subscriber.refreshAllAfterLoss();
            }
        });
    }

    private void renew() {
        subscribe(subscriber.eventPackage().subscribe(row.interest()));
        if (!ended) {
            subscriber.eventPackage().renewed(row.interest());
        }
    }

    /**
     * Sends a SUBSCRIBE, after its CSeq is stored if the event package asks for that. The response sets the timer for
     * the next one.
     */
    private void send(SipRequest request, PeerRequest to, Consumer<SipResponse> outcome) {
        awaitingResponse = true;
        refreshPending = false;
        refreshBy = Long.MAX_VALUE;
        timer.cancel();
        String sentWith = tag;
        Consumer<SipResponse> answered = response -> {
            if (ended || !tag.equals(sentWith)) {
                return;
            }
            awaitingResponse = false;
            failures = response.success() ? 0 : failures + 1;
            Duration granted = halfOf(response.expires().orElse(Expires.MAX));
            refreshWithin(response.success() ? (refreshPending ? Duration.ZERO : granted) : backOff());
            outcome.accept(response);
        };
        Runnable send = () -> subscriber.events().queueTo(to.peer()).send(request, to.flow(), answered);
        if (subscriber.eventPackage().waitsForDisk()) {
            loop.afterCommit(send);
        } else {
            send.run();
        }
    }

    /** The response and the NOTIFYs each give a lifetime, in any order, and the shortest counts (RFC 6665 4.1.3). */
    private void refreshWithin(Duration pause) {
        refreshBy = Math.min(refreshBy, loop.elapsedNanos() + pause.toNanos());
        if (!awaitingResponse) {
            timer.cancel();
            timer = loop.after(Duration.ofNanos(refreshBy - loop.elapsedNanos()), this::refresh);
        }
    }

    private static Duration halfOf(long seconds) {
        return Duration.ofSeconds(Math.max(seconds / 2, 1));
    }

    private static OptionalLong seconds(SipRequest notify, String parameter) {
        return Expires.number(notify.headers()
                .value("Subscription-State")
                .flatMap(state -> state.parameter(parameter))
                .orElse(""));
    }

    private void notified(IncomingRequest incoming) {
        SipRequest notify = incoming.request();
        Optional<SipResponse> refusal =
                row.dialog().map(dialog -> dialog.refusal(incoming)).orElse(Optional.of(SipResponse.DOES_NOT_EXIST));
        if (refusal.isPresent()) {
            incoming.respond(refusal.get());
            return;
        }
        if (!loop.writable() && subscriber.eventPackage().storesState()) {
            incoming.respond(SipResponse.STORE_FAILING);
            return;
        }
        // The 200 need not wait for the disk: after a crash, the refresh at start fetches the state again.
        incoming.respond(SipResponse.OK);
        idleFrom = loop.elapsedNanos() + PacedIteration.IDLE_BEFORE_PROBE.toNanos();
        row = new Row(row.key(), row.interest(), row.dialog().map(dialog -> dialog.after(notify)));
        Optional<TerminationReason> termination = TerminationReason.of(notify);
        if (termination.isEmpty()) {
            seconds(notify, "expires").ifPresent(left -> refreshWithin(halfOf(left)));
        }
        if (!notify.body().isEmpty()) {
            subscriber.eventPackage().notified(row.interest(), notify);
        }
        termination.ifPresent(why -> terminated(
                why, Duration.ofSeconds(seconds(notify, "retry-after").orElse(0))));
    }

    private void terminated(TerminationReason why, Duration retryAfter) {
        if (why == TerminationReason.REJECTED || why == TerminationReason.NORESOURCE) {
            end(why);
        } else if (!ended) {
            subscriber.stopListening(tag);
            tag = "";
            awaitingResponse = false;
            storeDialog(Optional.empty());
            timer.cancel();
            failures++;
            timer = loop.after(Collections.max(List.of(backOff(), retryAfter)), this::refresh);
        }
    }

    /** A dialog that is still being made needs no request: its first NOTIFY gets 481. */
    void unsubscribe() {
        remove();
        row.dialog().map(Dialog::next).ifPresent(dialog -> {
            String last = dialog.localTag();
            subscriber.listen(last, incoming -> {
                incoming.respond(dialog.refusal(incoming).orElse(SipResponse.OK));
            });
            loop.after(SipTimers.TRANSACTION, () -> subscriber.stopListening(last));
            subscriber.events().sip().send(inDialog(dialog, 0), dialog.flow());
        });
    }

    private void end(TerminationReason why) {
        if (!ended) {
            remove();
            loop.execute(() -> subscriber.eventPackage().ended(row.interest(), why));
        }
    }

    private void remove() {
        ended = true;
        timer.cancel();
        subscriber.stopListening(tag);
        subscriber.remove(row);
    }

    private SipRequest inDialog(Dialog dialog, long seconds) {
        return dialog.request("SUBSCRIBE").plus(repeated).plus(subscriber.lifetime(dialog.flow(), seconds));
    }

    private static Headers repeatedHeaders(SipRequest initial) {
        return initial.headers().only("Event", "Accept", "P-Asserted-Identity", "P-Asserted-Service");
    }

    private void listen(String newTag, Consumer<IncomingRequest> handler) {
        subscriber.stopListening(tag);
        tag = newTag;
        subscriber.listen(tag, handler);
    }

    private void storeDialog(Optional<Dialog> dialog) {
        row = new Row(row.key(), row.interest(), dialog);
        subscriber.store(row);
    }

    private Duration backOff() {
        return SipTimers.backOff(failures);
    }
}
