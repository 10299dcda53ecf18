package org.callsign.media.internal.net;

/** The three sockets of a leg. RTCP is on the port after RTP. */
public record Ports(int slot, int rtpPort, int floorPort, MediaSocket rtp, MediaSocket rtcp, MediaSocket floor) {}
