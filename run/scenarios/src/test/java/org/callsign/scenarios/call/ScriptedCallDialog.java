package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.SentRequest;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** One call's dialog, at a {@link ScriptedCallClient}. */
public final class ScriptedCallDialog {
    /** The requests that have come within it, in order. */
    public final List<SipRequest> received = new ArrayList<>();

    /** Our INVITE, or else theirs. */
    public SentRequest dialled;

    public ReceivedRequest invitation;

    /** Whether a 2xx is acknowledged as soon as it comes. */
    public boolean acknowledges = true;

    boolean ended;
    boolean cancelled;
    Dialog dialog;
    private final ScriptedCallClient radio;
    private boolean finallyAnswered;

    ScriptedCallDialog(ScriptedCallClient radio) {
        this.radio = radio;
    }

    /** The INVITE that came. */
    public SipRequest invite() {
        return invitation.request;
    }

    /** The final status of our INVITE, with its warning codes. */
    public String outcome() {
        return dialled.answered() ? dialled.outcome() : "unanswered";
    }

    public SipResponse response() {
        return dialled.response();
    }

    public List<Integer> progress() {
        return dialled.responses.stream()
                .map(SipResponse::status)
                .filter(status -> status > 100 && status < 200)
                .toList();
    }

    public boolean up() {
        return dialog != null && !ended;
    }

    public boolean ringing() {
        return invitation != null && !finallyAnswered;
    }

    public boolean cancelled() {
        return cancelled;
    }

    /** The session identity that the server gave. */
    public Uri session() {
        return (dialled == null ? invite() : response()).uriIn("Contact").orElseThrow();
    }

    public List<SipRequest> got(String method) {
        return received.stream().filter(request -> request.is(method)).toList();
    }

    public SipRequest last(String method) {
        assertThat(got(method)).as(method).isNotEmpty();
        return got(method).get(got(method).size() - 1);
    }

    public ScriptedCallDialog respond(SipResponse response) {
        post(response);
        radio.agent.world.settle();
        return this;
    }

    public ScriptedCallDialog answer() {
        return respond(radio.ok());
    }

    /** Responds to the invitation without letting time pass. A 2xx is repeated until its ACK. */
    public void post(SipResponse response) {
        invitation.post(response);
        finallyAnswered |= !response.provisional();
        if (response.success()) {
            dialog = invitation.dialog();
            repeat(response, 0);
        }
    }

    private void repeat(SipResponse response, int times) {
        radio.agent.world.after(Duration.ofSeconds(1), () -> {
            if (got("ACK").isEmpty() && !ended && times < 32) {
                invitation.post(response);
                repeat(response, times + 1);
            } else if (got("ACK").isEmpty() && !ended) {
                postBye(Body.EMPTY);
            }
        });
    }

    /** The dialog's next request. */
    public SipRequest request(String method) {
        dialog = dialog.next();
        return dialog.request(method).with("Contact", radio.agent.contact());
    }

    public void acknowledge(SentRequest invite) {
        radio.agent.post(dialog.at(invite.request.sequence()).request("ACK"));
    }

    /** Sends a re-INVITE, and acknowledges its 2xx, without letting time pass. */
    public SentRequest postReinvite(SipRequest request) {
        SentRequest exchange = radio.agent.post(request);
        return exchange.then(response -> {
            if (response.success() && acknowledges) {
                acknowledge(exchange);
            }
        });
    }

    public SentRequest reinvite(SipRequest request) {
        SentRequest exchange = postReinvite(request);
        radio.agent.world.settle();
        return exchange;
    }

    public SentRequest reinvite(McpttInfo info) {
        return reinvite(offer(info));
    }

    public SipRequest offer(McpttInfo info) {
        return request("INVITE").with(Body.of(radio.sdp(), info));
    }

    public SentRequest postBye(Body body) {
        ended = true;
        return radio.agent.post(request("BYE").with(body));
    }

    public SentRequest hangUp() {
        SentRequest bye = postBye(Body.EMPTY);
        radio.agent.world.settle();
        return bye;
    }

    public void cancel() {
        radio.agent.postCancel(dialled);
        radio.agent.world.settle();
    }
}
