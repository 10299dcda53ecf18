package org.callsign.media.packet;

/**
 * A request's place in the queue (TS 24.380 8.2.3.5).
 *
 * @param position 1 is next
 */
public record QueueInfo(int position, int priority) {}
