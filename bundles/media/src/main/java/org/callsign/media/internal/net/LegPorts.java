package org.callsign.media.internal.net;

/** The three ports of a leg. RTCP is on the port after RTP. */
public record LegPorts(int slot, int rtpPort, int floorPort) {}
