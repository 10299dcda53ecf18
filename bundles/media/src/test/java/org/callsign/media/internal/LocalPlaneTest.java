package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.net.MediaSocket;
import org.callsign.media.internal.net.MemoryNetwork;
import org.callsign.media.internal.net.Network;
import org.callsign.media.internal.net.Worker;
import org.callsign.media.internal.plane.LocalPlane;
import org.callsign.media.internal.plane.Plane;
import org.junit.jupiter.api.Test;

class LocalPlaneTest implements Network {
    private final MemoryNetwork memory = new MemoryNetwork(Rig.inMemory().loop);
    private final Set<Integer> failing = new HashSet<>(Set.of(30000));
    private final LocalPlane plane = new LocalPlane(MediaSettings.from(Map.of()), this);

    /** Or the loop would ask for that slot afresh, and the plane wait for a release that never comes. */
    @Test
    void aSlotThatIsHeldIsReportedEvenIfOneBeforeItFails() {
        Plane.Bound second = new Plane.Bound(List.of(1), Optional.of("Too many open files"));
        assertThat(plane.bind(List.of(0, 1)).result()).contains(second);

        failing.clear();
        assertThat(List.of(plane.hold(0), plane.hold(1)))
                .flatMap(Plane.Bound::slots)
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
    public Worker worker(int call) {
        return memory;
    }

    @Override
    public void close() {}
}
