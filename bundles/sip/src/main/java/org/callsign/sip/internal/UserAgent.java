package org.callsign.sip.internal;

import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.sip.Feature;
import org.callsign.sip.Flow;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.Outgoing;
import org.callsign.sip.Request;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.Response;
import org.callsign.sip.Sip;
import org.callsign.sip.SipObserver;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.transport.Arrival;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Directory;
import org.callsign.site.Endpoint;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** Joins the transport to the features. */
@Component(
        service = {Sip.class, SiteListener.class, UserAgent.class},
        immediate = true,
        configurationPid = SipSection.PID)
public final class UserAgent implements Sip, SiteListener, Transport.Receiver {
    private final Wire wire;
    private final Trust trust;
    private final Digest digest;
    private final Overload overload;
    private final Opening opening;
    private final Dispatcher dispatcher;
    private final ClientTransactions sent;
    private final UndeliveredByes byes;
    private final List<RequestHandler> handlers = new CopyOnWriteArrayList<>();

    final List<SipObserver> observers = new CopyOnWriteArrayList<>();

    @Activate
    public UserAgent(
            @Reference Loop loop, @Reference Directory directory, @Reference Transport transport, SipSection section) {
        wire = new Wire(loop, directory, transport, () -> observers);
        InstantSource clock = new MonotonicClock(loop::elapsedNanos);
        trust = new Trust(clock, transport);
        digest = new Digest(clock, loop.faults());
        overload = new Overload(loop, transport);
        opening = loop.call(() -> new Opening(loop));
        dispatcher = new Dispatcher(wire, trust, digest, overload, opening, () -> handlers);
        sent = new ClientTransactions(wire, new NextHop(trust, directory));
        byes = new UndeliveredByes(loop, sent);
        modified(section);
        trust.expect(directory.site().peers());
        transport.deliverTo(this);
    }

    @Modified
    void modified(SipSection section) {
        trust.trustCores(List.of(section.trusted()));
        digest.offer(List.of(section.digest()));
    }

    void add(RequestHandler handler) {
        handlers.add(byes.watching(handler));
        wire.loop().execute(() -> opening.stopAwaiting(handler.feature()));
    }

    void remove(RequestHandler handler) {
        handlers.remove(byes.watching(handler));
    }

    @Override
    public void siteChanged(Site before, Site after) {
        trust.expect(after.peers());
    }

    @Override
    public void request(Request request, Flow flow, Transport.Responder responder) {
        arrived(new Decoded(request, flow, responder));
    }

    @Override
    public Optional<Response> earlyRefusal(Request head, Flow flow) {
        return dispatcher.earlyRefusal(head, flow);
    }

    @Override
    public void arrived(Arrival arrival) {
        dispatcher.arrived(arrival);
    }

    @Override
    public boolean isServer(String address) {
        return trust.isServer(address, wire.directory().site());
    }

    @Override
    public boolean listensAt(String address) {
        return isServer(address);
    }

    @Override
    public void refused(Fault fault) {
        wire.loop().faults().refused(fault);
    }

    @Override
    public void response(Response response, String branch, Flow flow) {
        // Only a 2xx to INVITE can come without a transaction, from anyone; its true sender repeats it.
        if (overload.isFull() && response.success() && response.sequenceMethod().equals("INVITE")) {
            return;
        }
        overload.execute(() -> {
            wire.received(response, flow);
            sent.received(response, branch);
        });
    }

    @Override
    public Request originate(Feature feature, Uri from, Request request) {
        Headers own = Headers.NONE
                .plus("From", HeaderValue.address(from) + ";tag=" + feature.tag(wire.loop()))
                .plus("To", request.headers().text("To").orElse(HeaderValue.address(request.uri())))
                .plus("Call-ID", wire.loop().token())
                .plus("CSeq", "1 " + request.method());
        return new Request(
                request.method(), request.uri(), own.plus(request.headers().without("To")), request.body());
    }

    @Override
    public Outgoing send(Request request, Flow flow, Reply<Response> responses) {
        return start(request, flow, responses::send);
    }

    @Override
    public void send(Request request, Flow flow) {
        start(request, flow, response -> {});
    }

    private Outgoing start(Request request, Flow flow, Consumer<Response> responses) {
        return request.is("BYE") ? byes.send(request, flow, responses) : sent.send(request, flow, responses);
    }

    @Override
    public Outgoing resume(Request invite, String branch, Flow flow, Reply<Response> responses) {
        return sent.resume(invite, branch, flow, responses::send);
    }

    @Override
    public void refuse(Request invite, String localTag, Flow flow, Response refusal) {
        wire.respond(
                wire.complete(invite, refusal, localTag), flow, wire.transport().responderFor(invite, flow));
    }

    @Override
    public boolean isBusy() {
        return overload.isBusy();
    }

    @Override
    public Uri contact(Flow flow) {
        Endpoint local = wire.transport().localEnd(flow);
        String transport =
                flow.reliable() ? ";transport=" + local.transport().name().toLowerCase(Locale.ROOT) : "";
        return Uri.of("sip:" + local.hostAndPort() + transport);
    }
}
