package org.callsign.scenarios;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.sip.Flow;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;

/** A SIP endpoint that a test scripts. It answers NOTIFY with 200, and everything else only when it is told how. */
public class Agent {
    public final World world;
    public final Endpoint address;
    public final Uri identity;

    /** Every request that has come, in order. */
    public final List<Received> received = new ArrayList<>();

    final Flow flow;
    private final Port port;
    private final boolean asserts;
    private final Map<String, Exchange> exchanges = new HashMap<>();
    private final Map<String, Consumer<Received>> reflexes = new HashMap<>();
    private final List<Received> unread = new ArrayList<>();

    Agent(World world, Endpoint address, Endpoint server, Uri identity, boolean asserts) {
        this.world = world;
        this.address = address;
        this.identity = identity;
        this.asserts = asserts;
        flow = Flow.to(server);
        port = new Port(world, address);
        on("NOTIFY", notify -> notify.post(Response.OK));
        port.deliverTo(new Transport.Receiver() {
            @Override
            public void request(Request request, Flow from, Transport.Responder responder) {
                Received one = new Received(Agent.this, request, responder, token());
                received.add(one);
                unread.add(one);
                reflexes.getOrDefault(request.method(), none -> {}).accept(one);
            }

            @Override
            public void response(Response response, String branch, Flow from) {
                Exchange exchange = exchanges.get(branch + response.sequenceMethod());
                if (exchange != null) {
                    exchange.responses.add(response);
                    exchange.listener.accept(response);
                }
            }
        });
    }

    /** What to do, at once, with each request of this method. A reflex uses {@code post}, as time stands still. */
    public final void on(String method, Consumer<Received> reflex) {
        reflexes.put(method, reflex);
    }

    public String contact() {
        return "<sip:" + address.host() + ":" + address.port() + ">" + Mcptt.CONTACT_TAGS;
    }

    public String token() {
        return Long.toHexString(world.random.nextLong());
    }

    /** A request outside any dialog, with the headers that all have. */
    public Request request(String method, Uri uri) {
        Request request = Request.of(method, uri)
                .with("From", HeaderValue.address(identity) + ";tag=" + token())
                .with("To", HeaderValue.address(method.equals("REGISTER") ? identity : uri))
                .with("Call-ID", token())
                .with("CSeq", "1 " + method)
                .with("Contact", contact())
                .with("P-Preferred-Service", Mcptt.ICSI);
        return asserts ? request.with("P-Asserted-Identity", HeaderValue.address(identity)) : request;
    }

    /** Sends a request, and lets the world settle. */
    public Exchange send(Request request) {
        Exchange exchange = post(request);
        world.settle();
        return exchange;
    }

    /** Sends a request without letting time pass. */
    public Exchange post(Request request) {
        return post(request, "z9hG4bK" + token());
    }

    /** Sends the CANCEL for an INVITE without letting time pass. */
    public Exchange postCancel(Exchange invite) {
        Headers same = invite.request.headers().only("From", "To", "Call-ID");
        Request cancel = Request.of("CANCEL", invite.request.uri()).plus(same);
        return post(cancel.with("CSeq", invite.request.sequence() + " CANCEL"), invite.branch);
    }

    private Exchange post(Request request, String branch) {
        Exchange exchange = new Exchange(request, branch, flow);
        exchanges.put(branch + request.method(), exchange);
        port.send(request, branch, flow);
        return exchange;
    }

    /** The oldest request of this method that the test has not yet taken. */
    public Received next(String method) {
        Received first = unread.stream()
                .filter(one -> one.request.is(method))
                .findFirst()
                .orElseThrow(() -> new AssertionError(identity + " has no new " + method));
        unread.remove(first);
        return first;
    }

    /** Takes all the requests of this method that the test has not yet taken. */
    public List<Received> take(String method) {
        List<Received> all =
                unread.stream().filter(one -> one.request.is(method)).toList();
        unread.removeAll(all);
        return all;
    }

    /** Subscribes, and lets the world settle. */
    public Watch watch(Request subscribe) {
        return new Watch(this, send(subscribe));
    }
}
