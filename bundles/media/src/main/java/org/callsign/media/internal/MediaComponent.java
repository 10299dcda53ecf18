package org.callsign.media.internal;

import java.io.IOException;
import java.net.DatagramSocket;
import java.util.Map;
import org.callsign.kernel.Loop;
import org.callsign.media.internal.net.Addresses;
import org.callsign.media.internal.net.Network;
import org.callsign.media.internal.net.UdpNetwork;
import org.callsign.ports.media.Media;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The engine on real sockets. It depends on the loop so that a node holds ports only while it is in charge. */
@Component(service = Media.class, immediate = true, configurationPid = "org.callsign.media")
public final class MediaComponent extends MediaEngine {
    private static final int MOST_THREADS = 8;

    @Activate
    public MediaComponent(@Reference Loop loop, Map<String, Object> properties) throws IOException {
        this(loop, MediaSettings.from(properties));
    }

    private MediaComponent(Loop loop, MediaSettings settings) throws IOException {
        super(settings, start(settings), loop.call(loop::random));
    }

    @Deactivate
    void deactivate() {
        close();
    }

    private static Network start(MediaSettings settings) throws IOException {
        try {
            new DatagramSocket(0, settings.address()).close();
        } catch (IOException e) {
            throw new IOException(
                    "media.address " + Addresses.text(settings.address()) + " cannot be bound: " + e.getMessage(), e);
        }
        return new UdpNetwork(
                Math.max(2, Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors() / 2)));
    }
}
