package org.callsign.media.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.callsign.api.Urgency;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Reply;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.internal.net.MemoryNetwork;
import org.callsign.media.internal.net.Network;
import org.callsign.media.internal.net.PortPool;
import org.callsign.media.internal.net.PortRange;
import org.callsign.media.internal.net.Ports;
import org.callsign.media.internal.plane.Traffic;
import org.callsign.media.internal.sdp.SpeechFormat;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.MediaCounters;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Outcome;
import org.callsign.ports.media.StoredRelay;
import org.callsign.site.Compatibility;

/** The media plane, on any {@link Network}. With a {@link MemoryNetwork} it has no sockets and no threads. */
public class MediaEngine implements Media, AutoCloseable {
    private final Network network;
    private final Host host;

    /** @param random used on the loop alone */
    public MediaEngine(MediaSettings settings, Network network, RandomGenerator random) {
        this.network = network;
        PortPool pool = new PortPool(network, settings.address(), settings.ports(), settings.emergencySlots());
        host = new Host(settings, Addresses.text(settings.advertise()), pool, new Traffic(), random);
    }

    @Override
    public boolean acceptable(Sdp offer, List<String> preferredVoiceEncodings) {
        return SpeechFormat.choose(offer, preferredVoiceEncodings).isPresent();
    }

    @Override
    public MediaSession open(CallSettings settings, Reply<MediaEvent> events) {
        return new Session(host, network.worker(), settings, events);
    }

    @Override
    public Outcome<MediaRelay> relay(Compatibility client, Urgency urgency) {
        Supplier<Optional<Ports>> ports = () -> host.pool().take(urgency == Urgency.EMERGENCY);
        return Relay.open(host, network.worker(), client, ports, ports)
                .map(Outcomes::<MediaRelay>accepted)
                .orElseGet(Outcomes::noPorts);
    }

    @Override
    public Outcome<MediaRelay> reopen(StoredRelay relay) {
        return Relay.reopen(host, network.worker(), relay);
    }

    @Override
    public MediaCounters counters() {
        return new MediaCounters(
                host.pool().portsInUse(),
                host.settings().ports().slots() * PortRange.PORTS_PER_SLOT,
                host.traffic().relayed(),
                host.traffic().dropped(),
                host.pool().refusals());
    }

    /** Closes the network, and with it every port. */
    @Override
    public void close() {
        network.close();
    }
}
