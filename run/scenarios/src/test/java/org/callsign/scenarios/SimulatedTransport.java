package org.callsign.scenarios;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.callsign.scenarios.SimulatedNetwork.Sent;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;

/** A transport on the simulated network, with the retransmissions and timeouts of RFC 3261 clause 17. */
final class SimulatedTransport implements Transport {
    private final Simulation world;
    private final SimulatedNetwork network;
    private final Endpoint address;
    private final Map<String, Boolean> unanswered = new HashMap<>();
    private final Map<String, Runnable> served = new HashMap<>();
    private Receiver receiver;

    SimulatedTransport(Simulation world, Endpoint address) {
        this.world = world;
        this.address = address;
        network = world.network;
        network.ports.put(address, this);
    }

    void close() {
        network.ports.remove(address, this);
    }

    private boolean isOpen() {
        return network.ports.get(address) == this;
    }

    @Override
    public void deliverTo(Receiver newReceiver) {
        receiver = newReceiver;
    }

    @Override
    public Endpoint localEnd(SipFlow flow) {
        return address;
    }

    @Override
    public Responder responderFor(SipRequest request, SipFlow flow) {
        String branch = request.headers()
                .value("Via")
                .flatMap(via -> via.parameter("branch"))
                .orElseThrow();
        return response -> respond(response, branch, flow.remote());
    }

    @Override
    public void send(SipRequest plain, String branch, SipFlow flow) {
        SipRequest request = plain.with("Via", "SIP/2.0/UDP host.invalid;branch=" + branch)
                .with(SimulatedNetwork.throughCodec(plain.body()));
        Sent sent = new Sent(address, flow.remote(), request);
        network.log.add(sent);
        Runnable transmit = () -> network.carry(sent, port -> port.received(request, branch, address));
        transmit.run();
        if (!request.is("ACK")) {
            String key = branch + request.method();
            unanswered.put(key, true);
            repeat(SipTimers.T1, () -> unanswered.getOrDefault(key, false), transmit);
            world.after(SipTimers.TRANSACTION, () -> {
                if (isOpen() && unanswered.remove(key, true)) {
                    receiver.response(Transport.inReplyTo(request, SipResponse.of(408), "none"), branch, flow);
                }
            });
        }
    }

    private void repeat(Duration interval, BooleanSupplier needed, Runnable transmit) {
        world.after(interval, () -> {
            if (isOpen() && needed.getAsBoolean()) {
                transmit.run();
                repeat(Collections.min(List.of(interval.multipliedBy(2), SipTimers.T2)), needed, transmit);
            }
        });
    }

    private void received(SipRequest request, String branch, Endpoint from) {
        String key = branch + request.method();
        if (served.containsKey(key)) {
            served.get(key).run();
        } else if (receiver != null) {
            if (!request.is("ACK")) {
                served.put(key, () -> {});
            }
            receiver.request(request, new SipFlow(from, Optional.of(address)), plain -> respond(plain, branch, from));
        }
    }

    private void respond(SipResponse plain, String branch, Endpoint to) {
        if (!isOpen()) {
            return;
        }
        SipResponse response = plain.with(SimulatedNetwork.throughCodec(plain.body()));
        Sent sent = new Sent(address, to, response);
        network.log.add(sent);
        BooleanSupplier transmit = () -> network.carry(sent, port -> port.received(response, branch, address));
        served.put(branch + response.sequenceMethod(), transmit::getAsBoolean);
        boolean[] lost = {!transmit.getAsBoolean()};
        if (lost[0] && response.status() >= 300 && response.sequenceMethod().equals("INVITE")) {
            Instant end = world.now().plus(SipTimers.TRANSACTION);
            repeat(SipTimers.T1, () -> lost[0] && world.now().isBefore(end), () -> lost[0] = !transmit.getAsBoolean());
        }
    }

    private void received(SipResponse response, String branch, Endpoint from) {
        String key = branch + response.sequenceMethod();
        boolean invite = response.sequenceMethod().equals("INVITE");
        boolean expected = unanswered.containsKey(key);
        if (!response.provisional()) {
            unanswered.remove(key);
        } else if (invite) {
            unanswered.replace(key, false);
        }
        if (receiver != null && (expected || (invite && response.success()))) {
            receiver.response(response, branch, new SipFlow(from, Optional.of(address)));
        }
    }
}
