package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.Exchange;
import org.callsign.scenarios.Received;
import org.callsign.sip.Dialog;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/** One call's dialog, at a {@link Radio}. */
public final class Line {
    /** The requests that have come within it, in order. */
    public final List<Request> received = new ArrayList<>();

    /** Our INVITE, or else theirs. */
    public Exchange dialled;

    public Received invitation;

    /** Whether a 2xx is acknowledged as soon as it comes. */
    public boolean acknowledges = true;

    boolean ended;
    boolean cancelled;
    Dialog dialog;
    private final Radio radio;
    private boolean finallyAnswered;

    Line(Radio radio) {
        this.radio = radio;
    }

    /** The INVITE that came. */
    public Request invite() {
        return invitation.request;
    }

    /** The final status of our INVITE, with its warning codes. */
    public String outcome() {
        return dialled.answered() ? dialled.outcome() : "unanswered";
    }

    public Response response() {
        return dialled.response();
    }

    public List<Integer> progress() {
        return dialled.responses.stream()
                .map(Response::status)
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

    public List<Request> got(String method) {
        return received.stream().filter(request -> request.is(method)).toList();
    }

    public Request last(String method) {
        assertThat(got(method)).as(method).isNotEmpty();
        return got(method).get(got(method).size() - 1);
    }

    public Line respond(Response response) {
        post(response);
        radio.agent.world.settle();
        return this;
    }

    public Line answer() {
        return respond(radio.ok());
    }

    /** Responds to the invitation without letting time pass. A 2xx is repeated until its ACK. */
    public void post(Response response) {
        invitation.post(response);
        finallyAnswered |= !response.provisional();
        if (response.success()) {
            dialog = invitation.dialog();
            repeat(response, 0);
        }
    }

    private void repeat(Response response, int times) {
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
    public Request request(String method) {
        dialog = dialog.next();
        return dialog.request(method).with("Contact", radio.agent.contact());
    }

    public void acknowledge(Exchange invite) {
        radio.agent.post(dialog.at(invite.request.sequence()).request("ACK"));
    }

    /** Sends a re-INVITE, and acknowledges its 2xx, without letting time pass. */
    public Exchange postReinvite(Request request) {
        Exchange exchange = radio.agent.post(request);
        return exchange.then(response -> {
            if (response.success() && acknowledges) {
                acknowledge(exchange);
            }
        });
    }

    public Exchange reinvite(Request request) {
        Exchange exchange = postReinvite(request);
        radio.agent.world.settle();
        return exchange;
    }

    public Exchange reinvite(McpttInfo info) {
        return reinvite(offer(info));
    }

    public Request offer(McpttInfo info) {
        return request("INVITE").with(Body.of(radio.sdp(), info));
    }

    public Exchange postBye(Body body) {
        ended = true;
        return radio.agent.post(request("BYE").with(body));
    }

    public Exchange hangUp() {
        Exchange bye = postBye(Body.EMPTY);
        radio.agent.world.settle();
        return bye;
    }

    public void cancel() {
        radio.agent.postCancel(dialled);
        radio.agent.world.settle();
    }
}
