package org.callsign.media.internal;

import java.io.IOException;
import java.net.DatagramSocket;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.callsign.kernel.Loop;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.media.internal.plane.LocalPlane;
import org.callsign.media.internal.plane.Plane;
import org.callsign.media.internal.process.BundleClasses;
import org.callsign.media.internal.process.PlaneProcess;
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

    /** After so many, something on this machine is taken to be against the process. */
    private static final int MOST_LOSSES = 3;

    private final BundleContext context;
    private final MediaSettings settings;
    private final RandomGenerator random;
    private Optional<Offer> current = Optional.empty();
    private int losses;

    private record Offer(MediaEngine engine, ServiceRegistration<Media> registration) {}

    @Activate
    public MediaComponent(@Reference Loop loop, BundleContext context, Map<String, Object> properties)
            throws IOException {
        this.context = context;
        settings = MediaSettings.from(properties);
        random = loop.call(loop::random);
        try {
            new DatagramSocket(0, settings.address()).close();
        } catch (IOException e) {
            throw new IOException(
                    "media.address " + Addresses.text(settings.address()) + " cannot be bound: " + e.getMessage(), e);
        }
        offer();
    }

    @Deactivate
    synchronized void withdraw() {
        current.ifPresent(offer -> {
            try {
                offer.registration().unregister();
            } finally {
                offer.engine().close();
            }
        });
        current = Optional.empty();
    }

    private synchronized void offer() throws IOException {
        // First, because calls get 503 from the old service's going until the new one's coming.
        MediaEngine engine = new MediaEngine(settings, plane(), random, System::nanoTime);
        try {
            withdraw();
            current = Optional.of(new Offer(engine, context.registerService(Media.class, engine, null)));
        } catch (IllegalStateException bundleHasStopped) {
            engine.close();
            throw bundleHasStopped;
        }
    }

    private Plane plane() throws IOException {
        if (settings.ownProcess()) {
            try {
                if (losses == MOST_LOSSES) {
                    throw new IOException("its process has been lost " + losses + " times");
                }
                return PlaneProcess.start(settings, new BundleClasses(context.getBundle()), this::lost);
            } catch (IOException e) {
                LOG.warn("Media run in the server's process, and share its pauses: {}", e.getMessage());
            }
        }
        return new LocalPlane(settings, new UdpNetwork(UdpNetwork.threads(), LOG::error));
    }

    private synchronized void lost(String cause) {
        if (current.isPresent()) {
            LOG.error("The media process is lost, and its calls will be reopened: {}", cause);
            losses++;
            try {
                offer();
                LOG.info("Media run again");
            } catch (IOException e) {
                LOG.error("Media cannot start again", e);
                withdraw();
            }
        }
    }
}
