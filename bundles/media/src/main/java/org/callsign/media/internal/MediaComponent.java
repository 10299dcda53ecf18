package org.callsign.media.internal;

import java.io.IOException;
import java.net.DatagramSocket;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.media.internal.net.IpAddresses;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.LocalMediaPlane;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.process.BundleClasses;
import org.callsign.media.internal.process.MediaProcessProxy;
import org.callsign.ports.media.Media;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Offers {@link Media} on real sockets. When the media process is lost it offers a new service, on which call control
 * reopens its calls. It depends on the loop so that a node holds ports only while it is in charge.
 */
@Capability(namespace = "osgi.service", attribute = "objectClass:List<String>=org.callsign.ports.media.Media")
@Component(configurationPid = "org.callsign.media")
public final class MediaComponent {
    private static final Logger LOG = LoggerFactory.getLogger(MediaComponent.class);

    private static final String LOST = "process_lost";
    private static final String NO_PROCESS = "no_process";
    private static final Duration RETRY = Duration.ofMinutes(1);

    private final Loop loop;
    private final MediaProcessLosses losses;
    private final BundleContext context;
    private final MediaSettings settings;
    private final RandomGenerator random;
    private Optional<Registered> current = Optional.empty();

    private record Registered(MediaEngine engine, ServiceRegistration<Media> registration) {}

    @Activate
    public MediaComponent(@Reference Loop loop, BundleContext context, Map<String, Object> properties)
            throws IOException {
        this.loop = loop;
        this.context = context;
        losses = new MediaProcessLosses(loop::elapsedNanos);
        settings = MediaSettings.from(properties);
        random = loop.call(loop::random);
        try {
            new DatagramSocket(0, settings.address()).close();
        } catch (IOException e) {
            throw new IOException(
                    "media.address " + IpAddresses.text(settings.address()) + " cannot be bound: " + e.getMessage(), e);
        }
        start();
    }

    @Deactivate
    synchronized void unregister() {
        current.ifPresent(registered -> {
            try {
                registered.registration().unregister();
            } finally {
                registered.engine().close();
            }
        });
        current = Optional.empty();
    }

    /** Builds the new engine before unregistering the old service, because calls get 503 while there is none. */
    private void register(MediaPlane plane) {
        MediaEngine engine = new MediaEngine(settings, plane, loop, random);
        try {
            unregister();
            current = Optional.of(new Registered(engine, context.registerService(Media.class, engine, null)));
        } catch (IllegalStateException bundleHasStopped) {
            engine.close();
            throw bundleHasStopped;
        }
    }

    private synchronized void start() throws IOException {
        Optional<MediaPlane> process = settings.ownProcess() ? process() : Optional.empty();
        register(
                process.isPresent()
                        ? process.get()
                        : new LocalMediaPlane(settings, new UdpNetwork(UdpNetwork.threads(), LOG::error)));
    }

    /** A new media process. If there can be none, health says why, and it is tried again later. */
    private Optional<MediaPlane> process() {
        try {
            if (losses.tooMany()) {
                throw new IOException("its process has been lost " + MediaProcessLosses.MOST + " times in "
                        + MediaProcessLosses.COUNTED_FOR.toMinutes() + " minutes");
            }
            MediaPlane plane = MediaProcessProxy.start(settings, new BundleClasses(context.getBundle()), this::lost);
            loop.faults().clear(NO_PROCESS);
            return Optional.of(plane);
        } catch (IOException e) {
            loop.faults()
                    .raise(
                            NO_PROCESS,
                            new Fault(
                                    "media",
                                    NO_PROCESS,
                                    "Media run in the server's process, and share its pauses: " + e.getMessage()
                                            + "."));
            retryLater();
            return Optional.empty();
        }
    }

    private void retryLater() {
        loop.execute(
                () -> loop.after(RETRY, () -> MediaProcessProxy.inBackground("callsign-media-retry", this::retry)));
    }

    /** Moves media to a process of their own only while there is no call, because the move would interrupt it. */
    private synchronized void retry() {
        current.ifPresent(registered -> {
            if (registered.engine().counters().portsInUse() > 0) {
                retryLater();
            } else {
                process().ifPresent(this::register);
            }
        });
    }

    private synchronized void lost(String cause) {
        if (current.isEmpty()) {
            return;
        }
        Fault fault =
                new Fault("media", LOST, "The media process is lost, and its calls will be reopened: " + cause + ".");
        loop.faults().raise(LOST, fault);
        losses.add();
        try {
            start();
            // Reported as a refusal, so that it is counted and stays visible for a while.
            loop.faults()
                    .refused(new Fault(
                            "media",
                            "process_replaced",
                            "Calls were silent or refused until the media process was replaced: " + cause + "."));
            loop.faults().clear(LOST);
            LOG.info("Media run again");
        } catch (IOException e) {
            loop.faults()
                    .raise(
                            LOST,
                            new Fault(
                                    "media",
                                    LOST,
                                    "Every call is refused, because media cannot start again: " + e.getMessage()
                                            + "."));
            unregister();
        }
    }
}
