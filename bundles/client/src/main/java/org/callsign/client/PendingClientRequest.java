package org.callsign.client;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * A request on its way: its one answer to a challenge, its CANCEL, and the ACK for its 2xx (RFC 3261 9.1, 13.2.2.4).
 */
final class PendingClientRequest {
    private final ClientTransport transport;
    private final Optional<DigestResponder> digest;
    private final BiConsumer<SipRequest, SipResponse> responses;
    private SipRequest request;
    private String branch = "";
    private boolean challenged;
    private boolean proceeding;
    private boolean cancelled;
    private boolean finished;

    PendingClientRequest(
            ClientTransport transport,
            Optional<DigestResponder> digest,
            SipRequest request,
            BiConsumer<SipRequest, SipResponse> responses) {
        this.transport = transport;
        this.digest = digest;
        this.request = request;
        this.responses = responses;
    }

    void start() {
        branch = newBranch();
        proceeding = false;
        transport.transactions.put(branch, this::received);
        // Within a dialog the server asks for credentials only after this client's address has changed.
        boolean signed = challenged || request.toTag().isEmpty();
        transport.send(
                digest.filter(any -> signed).map(own -> own.authorise(request)).orElse(request), branch);
    }

    /** A CANCEL has to wait for a provisional response. */
    void cancel() {
        if (!cancelled && proceeding && !finished) {
            sendCancel();
        }
        cancelled = true;
    }

    private void received(SipResponse response) {
        if (!response.sequenceMethod().equals(request.method())) {
            return;
        }
        boolean accepted = request.is("INVITE") && response.success();
        if (accepted) {
            transport.send(Dialog.answered(request, response, transport.flow()).request("ACK"), newBranch());
        }
        if (finished) {
            return;
        }
        if (response.provisional()) {
            if (cancelled && !proceeding) {
                sendCancel();
            }
            proceeding = true;
        } else if (answersChallenge(response)) {
            return;
        } else {
            finished = true;
            transport.loop.after(
                    accepted ? SipTimers.TRANSACTION : Duration.ZERO, () -> transport.transactions.remove(branch));
        }
        responses.accept(request, response);
    }

    private boolean answersChallenge(SipResponse response) {
        if (response.status() != 401 || challenged || cancelled || digest.isEmpty()) {
            return false;
        }
        challenged = digest.get().challengedBy(response);
        if (challenged) {
            transport.transactions.remove(branch);
            request = request.with("CSeq", (request.sequence() + 1) + " " + request.method());
            start();
        }
        return challenged;
    }

    private void sendCancel() {
        transport.send(
                SipRequest.of("CANCEL", request.uri())
                        .plus(request.headers().only("Route", "From", "To", "Call-ID"))
                        .with("CSeq", request.sequence() + " CANCEL"),
                branch);
    }

    private String newBranch() {
        return "z9hG4bK" + transport.token();
    }
}
