package org.callsign.ports.media;

/**
 * The media plane's figures since it started.
 *
 * @param portsInUse three for each leg, and for each side of a relay
 * @param packetsRelayed datagrams passed on, counted once for each receiver
 * @param packetsDropped datagrams that were malformed, from an unknown source, sent without the floor, or could not be
 *     sent
 * @param portRefusals legs and relays refused for want of ports
 */
public record MediaCounters(
        int portsInUse, int portsTotal, long packetsRelayed, long packetsDropped, long portRefusals) {}
