package org.callsign.media.internal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.callsign.api.Urgency;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.PortRange;
import org.callsign.media.internal.net.Ports;
import org.callsign.media.internal.plane.Plane;
import org.callsign.media.internal.plane.Report;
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

/** The loop's side of media, on any {@link Plane}. */
public final class MediaEngine implements Media, AutoCloseable {
    private final Host host;
    private int calls;

    /**
     * Waits for a media process to bind its first ports.
     *
     * @param random used on the loop alone
     */
    public MediaEngine(MediaSettings settings, Plane plane, Loop loop, RandomGenerator random) {
        PortPool pool = new PortPool(plane, settings, loop::elapsedNanos, loop, loop.faults()::refused);
        host = new Host(settings, Addresses.text(settings.advertise()), plane, pool, new ConcurrentHashMap<>(), random);
        plane.reportTo(this::reported);
        pool.prepare();
    }

    @Override
    public boolean acceptable(Sdp offer, List<String> preferredVoiceEncodings) {
        return SpeechFormat.choose(offer, preferredVoiceEncodings).isPresent();
    }

    @Override
    public MediaSession open(CallSettings settings, Reply<MediaEvent> events) {
        Session session = new Session(host, ++calls, settings, events);
        host.sessions().put(session.number(), session);
        return session;
    }

    @Override
    public Outcome<MediaRelay> relay(Compatibility client, Urgency urgency) {
        Supplier<Optional<Ports>> ports = () -> host.pool().take(urgency == Urgency.EMERGENCY);
        return Relay.open(host, ++calls, client, ports, ports)
                .map(Outcomes::<MediaRelay>accepted)
                .orElseGet(Outcomes::noPorts);
    }

    @Override
    public Outcome<MediaRelay> reopen(StoredRelay relay) {
        return Relay.reopen(host, ++calls, relay);
    }

    @Override
    public MediaCounters counters() {
        Traffic.Counts counts = host.plane().counts();
        return new MediaCounters(
                host.pool().portsInUse(),
                host.settings().ports().slots() * PortRange.PORTS_PER_SLOT,
                counts.relayed(),
                counts.dropped(),
                host.pool().refusals());
    }

    /** The sessions that have not been closed: a leak shows here. */
    public int sessionCount() {
        return host.sessions().size();
    }

    /** Closes the plane, and with it every port. */
    @Override
    public void close() {
        host.plane().close();
    }

    private void reported(Report report) {
        Optional.ofNullable(host.sessions().get(report.call())).ifPresent(session -> session.reported(report));
    }

    /** For tests on a network in memory, which binds at once: acts as if this port could not be bound after all. */
    public void losePort(int rtpPort) {
        host.pool().lose(rtpPort);
    }
}
