package org.callsign.ports.media;

/**
 * A leg, fit to be part of a stored row. Opaque to call control.
 *
 * @param priorityLimit the highest floor priority that the other end agreed to
 * @param ssrc the audio SSRC of the participant
 */
public record StoredLeg(Participant participant, boolean originator, int priorityLimit, int ssrc, StoredSdp sdp) {}
