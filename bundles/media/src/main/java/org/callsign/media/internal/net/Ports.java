package org.callsign.media.internal.net;

/** The three ports of a leg. RTCP is on the port after RTP. */
public record Ports(int slot, int rtpPort, int floorPort) {}
