package org.callsign.sip.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.codec.Body;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Dialog;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.transport.Transport;
import org.jspecify.annotations.Nullable;

/** The requests that this server has sent: their responses, CANCEL, and the ACK for a 2xx (RFC 3261 9.1, 13.2.2.4). */
final class ClientTransactions {
    /**
     * The transport reports its own timeouts. This one covers the cases that it cannot see, such as a final response
     * that never follows.
     */
    private static final Duration RESPONSE_TIMEOUT = SipTimers.TRANSACTION.plusSeconds(2);

    private static final int MAX_FORKS = 16;
    private static final Fault TOO_MANY_FORKS =
            new Fault("sip", "too_many_forks", "More than " + MAX_FORKS + " dialogs have answered one INVITE.");

    private final Map<String, Pending> byBranch = new HashMap<>();
    private final MessageOutlet outlet;
    private final Loop loop;
    private final NextHop nextHop;

    ClientTransactions(MessageOutlet outlet, NextHop nextHop) {
        this.nextHop = nextHop;
        this.outlet = outlet;
        this.loop = outlet.loop();
    }

    OutgoingRequest send(SipRequest request, SipFlow flow, Consumer<SipResponse> responses) {
        Pending pending = new Pending(request.with(Body.EMPTY), newBranch(), flow, responses);
        byBranch.put(pending.branch, pending);
        pending.restartTimeout();
        transmit(request, pending.branch, flow);
        return pending;
    }

    OutgoingRequest resume(SipRequest invite, String branch, SipFlow flow, Consumer<SipResponse> responses) {
        Pending pending = new Pending(invite, branch, flow, responses);
        pending.proceeding = true;
        Pending former = byBranch.put(branch, pending);
        if (former != null) {
            former.timer.cancel();
        }
        pending.restartTimeout();
        return pending;
    }

    /** A branch cannot be guessed, so the sender of a response with a known branch has seen the request. */
    void received(SipResponse response, String branch) {
        Pending pending = byBranch.get(branch);
        if (pending != null && response.sequenceMethod().equals(pending.request.method())) {
            pending.received(response);
        }
    }

    private void transmit(SipRequest request, String branch, SipFlow flow) {
        NextHop.Routed routed = nextHop.of(request, flow);
        outlet.send(routed.request(), branch, routed.flow());
    }

    private String newBranch() {
        return "z9hG4bK" + loop.token();
    }

    private final class Pending implements OutgoingRequest {
        private final SipRequest request;
        private final String branch;
        private final SipFlow flow;
        private final Map<String, Runnable> acks = new HashMap<>(2);
        private @Nullable Consumer<SipResponse> responses;
        private Timer timer = Timer.NONE;
        private boolean proceeding;
        private boolean cancelled;

        Pending(SipRequest request, String branch, SipFlow flow, Consumer<SipResponse> responses) {
            this.request = request;
            this.branch = branch;
            this.flow = flow;
            this.responses = responses;
        }

        @Override
        public void cancel() {
            if (request.is("INVITE") && responses != null && !cancelled) {
                cancelled = true;
                if (proceeding) {
                    sendCancel();
                }
            }
        }

        @Override
        public String branch() {
            return branch;
        }

        void restartTimeout() {
            timer.cancel();
            timer = loop.after(
                    RESPONSE_TIMEOUT,
                    () -> finish(Transport.inReplyTo(
                            request, SipResponse.refusal(408, "the next hop does not answer"), "none")));
        }

        void received(SipResponse response) {
            if (response.provisional()) {
                proceed(response);
            } else {
                if (response.success() && request.is("INVITE")) {
                    acknowledge(response);
                }
                finish(response);
            }
        }

        private void proceed(SipResponse response) {
            if (responses == null) {
                return;
            }
            if (response.status() > 100) {
                responses.accept(response);
            }
            if (request.is("INVITE") && !proceeding) {
                proceeding = true;
                timer.cancel();
                if (cancelled) {
                    sendCancel();
                }
            }
        }

        private void sendCancel() {
            transmit(request.cancellation(), branch, flow);
            restartTimeout();
        }

        private void acknowledge(SipResponse response) {
            String fork = response.toTag().orElse("");
            Runnable repeat = acks.get(fork);
            if (repeat != null) {
                repeat.run();
                return;
            }
            if (acks.size() >= MAX_FORKS) {
                loop.faults().refused(TOO_MANY_FORKS);
                return;
            }
            Dialog dialog = Dialog.answered(request, response, flow);
            String ackBranch = newBranch();
            Runnable ack = () -> transmit(dialog.request("ACK"), ackBranch, flow);
            acks.put(fork, ack);
            ack.run();
            if (responses == null && request.toTag().isEmpty()) {
                send(dialog.next().request("BYE"), flow, ignored -> {});
            }
        }

        private void finish(SipResponse response) {
            Consumer<SipResponse> waiting = responses;
            if (waiting == null) {
                return;
            }
            responses = null;
            timer.cancel();
            if (request.is("INVITE")) {
                loop.after(SipTimers.TRANSACTION, () -> byBranch.remove(branch, this));
            } else {
                byBranch.remove(branch);
            }
            waiting.accept(response);
        }
    }
}
