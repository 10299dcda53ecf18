package org.callsign.client.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.callsign.sip.Dialog;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;

/** A request on its way: its one answer to a challenge, its CANCEL, and the ACK for its 2xx (RFC 3261 9.1, 13.2.2.4). */
final class ClientTransaction {
    private final Link link;
    private final Optional<DigestAnswers> digest;
    private final BiConsumer<Request, Response> responses;
    private Request request;
    private String branch = "";
    private boolean challenged;
    private boolean proceeding;
    private boolean cancelled;
    private boolean finished;

    ClientTransaction(
            Link link, Optional<DigestAnswers> digest, Request request, BiConsumer<Request, Response> responses) {
        this.link = link;
        this.digest = digest;
        this.request = request;
        this.responses = responses;
    }

    void start() {
        branch = newBranch();
        proceeding = false;
        link.transactions.put(branch, this::received);
        // Within a dialog the server asks for credentials only after this client's address has changed.
        boolean signed = challenged || request.toTag().isEmpty();
        link.send(
                digest.filter(any -> signed).map(own -> own.authorise(request)).orElse(request), branch);
    }

    /** A CANCEL has to wait for a provisional response. */
    void cancel() {
        if (!cancelled && proceeding && !finished) {
            sendCancel();
        }
        cancelled = true;
    }

    private void received(Response response) {
        if (!response.sequenceMethod().equals(request.method())) {
            return;
        }
        boolean accepted = request.is("INVITE") && response.success();
        if (accepted) {
            link.send(Dialog.answered(request, response, link.flow()).request("ACK"), newBranch());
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
            link.worker.after(accepted ? Timeouts.TRANSACTION : Duration.ZERO, () -> link.transactions.remove(branch));
        }
        responses.accept(request, response);
    }

    private boolean answersChallenge(Response response) {
        if (response.status() != 401 || challenged || cancelled || digest.isEmpty()) {
            return false;
        }
        challenged = digest.get().challengedBy(response);
        if (challenged) {
            link.transactions.remove(branch);
            request = request.with("CSeq", (request.sequence() + 1) + " " + request.method());
            start();
        }
        return challenged;
    }

    private void sendCancel() {
        link.send(
                Request.of("CANCEL", request.uri())
                        .plus(request.headers().only("Route", "From", "To", "Call-ID"))
                        .with("CSeq", request.sequence() + " CANCEL"),
                branch);
    }

    private String newBranch() {
        return "z9hG4bK" + link.token();
    }
}
