package org.callsign.scenarios;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;

/** A SIP endpoint that a test scripts. It answers NOTIFY with 200, and everything else only when it is told how. */
public class ScriptedSipAgent {
    public final Simulation world;
    public final Endpoint address;
    public final Uri identity;

    /** Every request that has come, in order. */
    public final List<ReceivedRequest> received = new ArrayList<>();

    final SipFlow flow;
    private final SimulatedTransport port;
    private final boolean asserts;
    private final Map<String, SentRequest> exchanges = new HashMap<>();
    private final Map<String, Consumer<ReceivedRequest>> reflexes = new HashMap<>();
    private final List<ReceivedRequest> unread = new ArrayList<>();

    ScriptedSipAgent(Simulation world, Endpoint address, Endpoint server, Uri identity, boolean asserts) {
        this.world = world;
        this.address = address;
        this.identity = identity;
        this.asserts = asserts;
        flow = SipFlow.to(server);
        port = new SimulatedTransport(world, address);
        on("NOTIFY", notify -> notify.post(SipResponse.OK));
        port.deliverTo(new Transport.Receiver() {
            @Override
            public void request(SipRequest request, SipFlow from, Transport.Responder responder) {
                ReceivedRequest one = new ReceivedRequest(ScriptedSipAgent.this, request, responder, token());
                received.add(one);
                unread.add(one);
                reflexes.getOrDefault(request.method(), none -> {}).accept(one);
            }

            @Override
            public void response(SipResponse response, String branch, SipFlow from) {
                SentRequest exchange = exchanges.get(branch + response.sequenceMethod());
                if (exchange != null) {
                    exchange.responses.add(response);
                    exchange.listener.accept(response);
                }
            }
        });
    }

    /** What to do, at once, with each request of this method. A reflex uses {@code post}, as time stands still. */
    public final void on(String method, Consumer<ReceivedRequest> reflex) {
        reflexes.put(method, reflex);
    }

    public String contact() {
        return "<sip:" + address.host() + ":" + address.port() + ">" + McpttHeaders.CONTACT_TAGS;
    }

    public String token() {
        return Long.toHexString(world.random.nextLong());
    }

    /** A request outside any dialog, with the headers that all have. */
    public SipRequest request(String method, Uri uri) {
        SipRequest request = SipRequest.of(method, uri)
                .with("From", HeaderValue.address(identity) + ";tag=" + token())
                .with("To", HeaderValue.address(method.equals("REGISTER") ? identity : uri))
                .with("Call-ID", token())
                .with("CSeq", "1 " + method)
                .with("Contact", contact())
                .with("P-Preferred-Service", McpttHeaders.ICSI);
        return asserts ? request.with("P-Asserted-Identity", HeaderValue.address(identity)) : request;
    }

    /** Sends a request, and lets the world settle. */
    public SentRequest send(SipRequest request) {
        SentRequest exchange = post(request);
        world.settle();
        return exchange;
    }

    /** Sends a request without letting time pass. */
    public SentRequest post(SipRequest request) {
        return post(request, "z9hG4bK" + token());
    }

    /** Sends the CANCEL for an INVITE without letting time pass. */
    public SentRequest postCancel(SentRequest invite) {
        Headers same = invite.request.headers().only("From", "To", "Call-ID");
        SipRequest cancel = SipRequest.of("CANCEL", invite.request.uri()).plus(same);
        return post(cancel.with("CSeq", invite.request.sequence() + " CANCEL"), invite.branch);
    }

    private SentRequest post(SipRequest request, String branch) {
        SentRequest exchange = new SentRequest(request, branch, flow);
        exchanges.put(branch + request.method(), exchange);
        port.send(request, branch, flow);
        return exchange;
    }

    /** The oldest request of this method that the test has not yet taken. */
    public ReceivedRequest next(String method) {
        ReceivedRequest first = unread.stream()
                .filter(one -> one.request.is(method))
                .findFirst()
                .orElseThrow(() -> new AssertionError(identity + " has no new " + method));
        unread.remove(first);
        return first;
    }

    /** Takes all the requests of this method that the test has not yet taken. */
    public List<ReceivedRequest> take(String method) {
        List<ReceivedRequest> all =
                unread.stream().filter(one -> one.request.is(method)).toList();
        unread.removeAll(all);
        return all;
    }

    /** Subscribes, and lets the world settle. */
    public ScriptedSubscription watch(SipRequest subscribe) {
        return new ScriptedSubscription(this, send(subscribe));
    }
}
