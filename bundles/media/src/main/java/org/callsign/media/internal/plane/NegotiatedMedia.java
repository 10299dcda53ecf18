package org.callsign.media.internal.plane;

import org.callsign.ports.media.Participant;

/**
 * What has been agreed for a leg.
 *
 * @param originator whether it started the call
 * @param maxPriority the highest effective floor priority
 * @param floorSsrc goes in the header of the floor messages that we send
 */
public record NegotiatedMedia(
        Participant participant,
        boolean originator,
        RemoteMediaAddress remoteAddress,
        Audio audio,
        boolean floorControl,
        boolean queueing,
        int maxPriority,
        int floorSsrc) {
    /**
     * A leg's speech stream.
     *
     * @param ourType the codec's payload type in our description
     * @param theirType and in theirs
     * @param clockRate RTP timestamp units in a second
     * @param encrypted the header may be authenticated, so nothing is rewritten
     * @param sending whether the far end has said that it may send
     * @param listening whether the far end wants to receive
     * @param ssrc announced when the leg has the floor
     */
    public record Audio(
            int ourType,
            int theirType,
            int clockRate,
            boolean encrypted,
            boolean sending,
            boolean listening,
            int ssrc) {}
}
