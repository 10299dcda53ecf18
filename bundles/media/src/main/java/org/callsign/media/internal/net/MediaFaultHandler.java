package org.callsign.media.internal.net;

/** Takes what went wrong on a media thread. The media process has no log of its own. */
@FunctionalInterface
public interface MediaFaultHandler {
    void report(String what, Exception cause);
}
