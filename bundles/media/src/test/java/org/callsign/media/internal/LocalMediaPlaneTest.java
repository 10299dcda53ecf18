package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.media.internal.net.MediaNetwork;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.media.internal.net.MediaWorker;
import org.callsign.media.internal.net.MemoryNetwork;
import org.callsign.media.internal.plane.LocalMediaPlane;
import org.callsign.media.internal.plane.MediaPlane;
import org.junit.jupiter.api.Test;

class LocalMediaPlaneTest implements MediaNetwork {
    private final MemoryNetwork memory = new MemoryNetwork(MediaFixture.inMemory().loop);
    private final Set<Integer> failing = new HashSet<>(Set.of(30000));
    private final LocalMediaPlane plane = new LocalMediaPlane(MediaSettings.from(Map.of()), this);

    /** Otherwise the loop would ask for that slot again, and the plane would wait for a release that never comes. */
    @Test
    void aSlotThatIsHeldIsReportedEvenIfOneBeforeItFails() {
        MediaPlane.Bound second = new MediaPlane.Bound(List.of(1), Optional.of("Too many open files"));
        assertThat(plane.bind(List.of(0, 1)).result()).contains(second);

        failing.clear();
        assertThat(List.of(plane.hold(0), plane.hold(1)))
                .flatMap(MediaPlane.Bound::slots)
                .containsExactly(0, 1);
    }

    @Override
    public Optional<MediaSocket> bind(InetSocketAddress local) throws IOException {
        if (failing.contains(local.getPort())) {
            throw new IOException("Too many open files");
        }
        return memory.bind(local);
    }

    @Override
    public MediaWorker worker(int call) {
        return memory;
    }

    @Override
    public void close() {}
}
