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
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipObserver;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.UndecodedRequest;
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
        service = {SipService.class, SiteListener.class, UserAgent.class},
        immediate = true,
        configurationPid = SipSection.PID)
public final class UserAgent implements SipService, SiteListener, Transport.Receiver {
    private final MessageOutlet outlet;
    private final TrustClassifier trust;
    private final DigestAuthenticator digest;
    private final OverloadDetector overload;
    private final StartupBuffer startupBuffer;
    private final RequestDispatcher dispatcher;
    private final ClientTransactions clientTransactions;
    private final UndeliveredByes byes;
    private final List<RequestHandler> handlers = new CopyOnWriteArrayList<>();

    final List<SipObserver> observers = new CopyOnWriteArrayList<>();

    @Activate
    public UserAgent(
            @Reference Loop loop, @Reference Directory directory, @Reference Transport transport, SipSection section) {
        outlet = new MessageOutlet(loop, directory, transport, () -> observers);
        InstantSource clock = new MonotonicClock(loop::elapsedNanos);
        trust = new TrustClassifier(clock, transport);
        digest = new DigestAuthenticator(clock, loop.faults());
        overload = new OverloadDetector(loop, transport);
        startupBuffer = loop.call(() -> new StartupBuffer(loop));
        dispatcher = new RequestDispatcher(outlet, trust, digest, overload, startupBuffer, () -> handlers);
        clientTransactions = new ClientTransactions(outlet, new NextHop(trust, directory));
        byes = new UndeliveredByes(loop, clientTransactions);
        modified(section);
        trust.resolvePeers(directory.site().peers());
        transport.deliverTo(this);
    }

    @Modified
    void modified(SipSection section) {
        trust.trustCores(List.of(section.trusted()));
        digest.offer(List.of(section.digest()));
    }

    void add(RequestHandler handler) {
        handlers.add(byes.watching(handler));
        outlet.loop().execute(() -> startupBuffer.stopAwaiting(handler.feature()));
    }

    void remove(RequestHandler handler) {
        handlers.remove(byes.watching(handler));
    }

    @Override
    public void siteChanged(Site before, Site after) {
        trust.resolvePeers(after.peers());
    }

    @Override
    public void request(SipRequest request, SipFlow flow, Transport.Responder responder) {
        arrived(new DecodedRequest(request, flow, responder));
    }

    @Override
    public Optional<SipResponse> earlyRefusal(SipRequest head, SipFlow flow) {
        return dispatcher.earlyRefusal(head, flow);
    }

    @Override
    public void arrived(UndecodedRequest request) {
        dispatcher.arrived(request);
    }

    @Override
    public boolean isServer(String address) {
        return trust.isServer(address, outlet.directory().site());
    }

    @Override
    public boolean hasListeningPort(String address) {
        return isServer(address);
    }

    @Override
    public void refused(Fault fault) {
        outlet.loop().faults().refused(fault);
    }

    @Override
    public void response(SipResponse response, String branch, SipFlow flow) {
        // Only a 2xx to INVITE can arrive without a transaction, so anyone could flood us with them. Dropping one is
        // safe, because a real sender retransmits it.
        if (overload.isFull() && response.success() && response.sequenceMethod().equals("INVITE")) {
            return;
        }
        overload.execute(() -> {
            outlet.received(response, flow);
            clientTransactions.received(response, branch);
        });
    }

    @Override
    public SipRequest originate(SipFeature feature, Uri from, SipRequest request) {
        Headers own = Headers.NONE
                .plus("From", HeaderValue.address(from) + ";tag=" + feature.tag(outlet.loop()))
                .plus("To", request.headers().text("To").orElse(HeaderValue.address(request.uri())))
                .plus("Call-ID", outlet.loop().token())
                .plus("CSeq", "1 " + request.method());
        return new SipRequest(
                request.method(), request.uri(), own.plus(request.headers().without("To")), request.body());
    }

    @Override
    public OutgoingRequest send(SipRequest request, SipFlow flow, Reply<SipResponse> responses) {
        return start(request, flow, responses::send);
    }

    @Override
    public void send(SipRequest request, SipFlow flow) {
        start(request, flow, response -> {});
    }

    private OutgoingRequest start(SipRequest request, SipFlow flow, Consumer<SipResponse> responses) {
        return request.is("BYE")
                ? byes.send(request, flow, responses)
                : clientTransactions.send(request, flow, responses);
    }

    @Override
    public OutgoingRequest resume(SipRequest invite, String branch, SipFlow flow, Reply<SipResponse> responses) {
        return clientTransactions.resume(invite, branch, flow, responses::send);
    }

    @Override
    public void refuse(SipRequest invite, String localTag, SipFlow flow, SipResponse refusal) {
        outlet.respond(
                outlet.complete(invite, refusal, localTag),
                flow,
                outlet.transport().responderFor(invite, flow));
    }

    @Override
    public boolean isBusy() {
        return overload.isBusy();
    }

    @Override
    public Uri contact(SipFlow flow) {
        Endpoint local = outlet.transport().localEnd(flow);
        String transport =
                flow.reliable() ? ";transport=" + local.transport().name().toLowerCase(Locale.ROOT) : "";
        return Uri.of("sip:" + local.hostAndPort() + transport);
    }
}
