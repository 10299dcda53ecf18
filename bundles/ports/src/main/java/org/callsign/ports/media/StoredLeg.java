package org.callsign.ports.media;

/**
 * A leg, in a form that can be stored. Opaque to call control.
 *
 * @param priorityLimit the highest floor priority that the other end agreed to
 * @param ssrc the audio SSRC of the participant
 */
public record StoredLeg(Participant participant, boolean originator, int priorityLimit, int ssrc, StoredSdp sdp) {}
