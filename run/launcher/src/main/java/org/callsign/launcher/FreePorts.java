package org.callsign.launcher;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Loopback ports for a server that is yet to start. They lie below the media and ephemeral ports, so they stay free.
 */
public final class FreePorts {
    private static final int FIRST = 10_000;
    private static final int END = 20_000;

    /** A port is bound long after it is chosen, so none is tried twice. */
    private static final Queue<Integer> UNTRIED = shuffled();

    private FreePorts() {}

    /** A port that is free now, for both UDP and TCP. */
    public static synchronized int next() throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        BindException taken = null;
        while (!UNTRIED.isEmpty()) {
            try (DatagramSocket udp = new DatagramSocket(UNTRIED.remove(), loopback);
                    ServerSocket tcp = new ServerSocket(udp.getLocalPort(), 1, loopback)) {
                return tcp.getLocalPort();
            } catch (BindException e) {
                taken = e;
            }
        }
        throw new IOException("no loopback port from " + FIRST + " to " + (END - 1) + " is free", taken);
    }

    private static Queue<Integer> shuffled() {
        List<Integer> ports =
                new ArrayList<>(IntStream.range(FIRST, END).boxed().toList());
        Collections.shuffle(ports);
        return new ArrayDeque<>(ports);
    }
}
