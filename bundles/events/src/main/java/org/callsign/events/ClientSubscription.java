package org.callsign.events;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.callsign.events.ClientSubscriptionMachine.Action;
import org.callsign.events.ClientSubscriptionMachine.Answered;
import org.callsign.events.ClientSubscriptionMachine.End;
import org.callsign.events.ClientSubscriptionMachine.Event;
import org.callsign.events.ClientSubscriptionMachine.Notified;
import org.callsign.events.ClientSubscriptionMachine.Report;
import org.callsign.events.ClientSubscriptionMachine.Signal;
import org.callsign.events.ClientSubscriptionMachine.Simple;
import org.callsign.events.ClientSubscriptionMachine.StartTimer;
import org.callsign.events.ClientSubscriptionMachine.State;
import org.callsign.events.ClientSubscriptionMachine.Step;
import org.callsign.events.ClientSubscriptionMachine.Terminated;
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

/**
 * This server's subscription to one target at a peer. It keeps the dialog, and carries out the actions of the {@link
 * ClientSubscriptionMachine}. Used on the loop.
 */
final class ClientSubscription {
    private final Subscriber subscriber;
    private final Loop loop;
    private Row row;
    private String tag = "";
    private Headers repeated = Headers.NONE;
    private Timer timer = Timer.NONE;
    private State state = State.INITIAL;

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
            handle(new Answered(response, true));
        });
    }

    void probe() {
        handle(Signal.PROBED);
    }

    void refresh() {
        handle(Signal.REFRESH);
    }

    /** The state is set before any action runs, because the event package may cause another event at once. */
    private void handle(Event event) {
        Step step = ClientSubscriptionMachine.next(state, event, loop.elapsedNanos());
        state = step.state();
        step.actions().forEach(this::perform);
    }

    private void perform(Action action) {
        if (action instanceof StartTimer start) {
            timer.cancel();
            timer = loop.after(start.delay(), this::refresh);
        } else if (action instanceof Report report) {
            subscriber.eventPackage().answered(row.interest(), report.response());
        } else if (action instanceof End end) {
            end(end.reason());
        } else if (action instanceof Simple simple) {
            switch (simple) {
                case SUBSCRIBE -> sendRefresh();
                case REPLACE_DIALOG -> {
                    renew();
                    subscriber.refreshAllAfterLoss();
                }
                case DROP_DIALOG -> {
                    subscriber.stopListening(tag);
                    tag = "";
                    storeDialog(Optional.empty());
                }
                case STOP_TIMER -> timer.cancel();
            }
        }
    }

    private void sendRefresh() {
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
            }
            handle(new Answered(response, false));
        });
    }

    private void renew() {
        subscribe(subscriber.eventPackage().subscribe(row.interest()));
        if (!state.ended()) {
            subscriber.eventPackage().renewed(row.interest());
        }
    }

    /** Sends a SUBSCRIBE, after its CSeq is stored if the event package asks for that. */
    private void send(SipRequest request, PeerRequest to, Consumer<SipResponse> outcome) {
        handle(Signal.SENT);
        String sentWith = tag;
        Consumer<SipResponse> answered = response -> {
            if (!state.ended() && tag.equals(sentWith)) {
                outcome.accept(response);
            }
        };
        Runnable send = () -> subscriber.events().queueTo(to.peer()).send(request, to.flow(), answered);
        if (subscriber.eventPackage().waitsForDisk()) {
            loop.afterCommit(send);
        } else {
            send.run();
        }
    }

    private static OptionalLong seconds(SipRequest notify, String parameter) {
        return Expires.number(notify.headers()
                .value("Subscription-State")
                .flatMap(header -> header.parameter(parameter))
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
        row = new Row(row.key(), row.interest(), row.dialog().map(dialog -> dialog.after(notify)));
        Optional<TerminationReason> termination = TerminationReason.of(notify);
        handle(new Notified(termination.isEmpty() ? seconds(notify, "expires") : OptionalLong.empty()));
        if (!notify.body().isEmpty()) {
            subscriber.eventPackage().notified(row.interest(), notify);
        }
        termination.ifPresent(why -> handle(new Terminated(
                why, Duration.ofSeconds(seconds(notify, "retry-after").orElse(0)))));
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
        if (!state.ended()) {
            remove();
            loop.execute(() -> subscriber.eventPackage().ended(row.interest(), why));
        }
    }

    private void remove() {
        handle(Signal.ENDED);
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
}
