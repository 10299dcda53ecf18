package org.callsign.launcher.server;

import java.io.IOException;

/** Chooses loopback ports for a server that is yet to start. */
@FunctionalInterface
public interface PortSource {
    /** A port that is free now, for both UDP and TCP, and has not been given before. */
    int next() throws IOException;
}
