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
import org.callsign.media.internal.net.IpAddresses;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.PortRange;
import org.callsign.media.internal.plane.DatagramCounters;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.plane.MediaReport;
import org.callsign.media.internal.sdp.SpeechFormat;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.MediaCounters;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.StoredRelay;
import org.callsign.site.Compatibility;

/** The loop's side of media, on any {@link MediaPlane}. */
public final class MediaEngine implements Media, AutoCloseable {
    private final MediaEngineContext context;
    private int calls;

    /**
     * Waits for a media process to bind its first ports.
     *
     * @param random used on the loop alone
     */
    public MediaEngine(MediaSettings settings, MediaPlane plane, Loop loop, RandomGenerator random) {
        PortPool pool = new PortPool(plane, settings, loop::elapsedNanos, loop, loop.faults()::refused);
        context = new MediaEngineContext(
                settings, IpAddresses.text(settings.advertise()), plane, pool, new ConcurrentHashMap<>(), random);
        plane.reportTo(this::reported);
        pool.prepare();
    }

    @Override
    public boolean acceptable(Sdp offer, List<String> preferredVoiceEncodings) {
        return SpeechFormat.choose(offer, preferredVoiceEncodings).isPresent();
    }

    @Override
    public MediaSession open(CallSettings settings, Reply<MediaEvent> events) {
        MediaSessionHandle session = new MediaSessionHandle(context, ++calls, settings, events);
        context.sessions().put(session.number(), session);
        return session;
    }

    @Override
    public NegotiationOutcome<MediaRelay> relay(Compatibility client, Urgency urgency) {
        Supplier<Optional<LegPorts>> ports = () -> context.pool().take(urgency == Urgency.EMERGENCY);
        return MediaRelayHandle.open(context, ++calls, client, ports, ports)
                .map(NegotiationOutcomes::<MediaRelay>accepted)
                .orElseGet(NegotiationOutcomes::noPorts);
    }

    @Override
    public NegotiationOutcome<MediaRelay> reopen(StoredRelay relay) {
        return MediaRelayHandle.reopen(context, ++calls, relay);
    }

    @Override
    public MediaCounters counters() {
        DatagramCounters.Counts counts = context.plane().counts();
        return new MediaCounters(
                context.pool().portsInUse(),
                context.settings().ports().slots() * PortRange.PORTS_PER_SLOT,
                counts.relayed(),
                counts.dropped(),
                context.pool().refusals());
    }

    /** The sessions that have not been closed: a leak shows here. */
    public int sessionCount() {
        return context.sessions().size();
    }

    /** Closes the plane, and with it every port. */
    @Override
    public void close() {
        context.plane().close();
    }

    private void reported(MediaReport report) {
        Optional.ofNullable(context.sessions().get(report.call())).ifPresent(session -> session.reported(report));
    }

    /** For tests on a network in memory, which binds at once: acts as if this port could not be bound after all. */
    public void losePort(int rtpPort) {
        context.pool().lose(rtpPort);
    }
}
