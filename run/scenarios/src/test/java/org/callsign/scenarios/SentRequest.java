package org.callsign.scenarios;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** A request that a test has sent, and the responses so far. */
public final class SentRequest {
    public final SipRequest request;
    public final List<SipResponse> responses = new ArrayList<>();
    final String branch;
    private final SipFlow flow;
    Consumer<SipResponse> listener = response -> {};

    SentRequest(SipRequest request, String branch, SipFlow flow) {
        this.request = request;
        this.branch = branch;
        this.flow = flow;
    }

    /** Hears of each later response, for an agent that acts by itself. */
    public SentRequest then(Consumer<SipResponse> newListener) {
        listener = newListener;
        return this;
    }

    public boolean answered() {
        return responses.stream().anyMatch(response -> !response.provisional());
    }

    /** The first final response. */
    public SipResponse response() {
        return responses.stream()
                .filter(response -> !response.provisional())
                .findFirst()
                .orElseThrow(() -> new AssertionError("no final response to " + request + "; only " + responses));
    }

    /** The final status with its warning codes, as in {@code 200} or {@code 403/145}. */
    public String outcome() {
        return outcome(response());
    }

    public static String outcome(SipResponse response) {
        return response.status()
                + response.headers().items("Warning").stream()
                        .map(warning -> warning.substring(warning.indexOf('"') + 1))
                        .filter(text -> text.matches("\\d{3} .*"))
                        .map(text -> "/" + text.substring(0, 3))
                        .collect(joining());
    }

    public String header(String name) {
        return response().headers().text(name).orElse(null);
    }

    /** The dialog that its 2xx made. */
    public Dialog dialog() {
        return Dialog.answered(request, response(), flow);
    }
}
