package org.callsign.media.internal.floor;

/**
 * What the general machine needs of a call's settings.
 *
 * @param c7 transmissions of Floor Idle, the first included
 * @param c20 transmissions of Floor Granted, the first included
 */
public record FloorRules(int queueDepth, boolean audioCutIn, int c7, int c20) {}
