package org.callsign.media.internal.sdp;

import org.callsign.codec.FloorParameters;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.Participant;
import org.callsign.site.Compatibility;
import org.callsign.site.GroupSettings;

/**
 * The {@code mc_} parameters of a call (TS 24.380 14.2, 14.3).
 *
 * @param queueing whether the call has a queue
 * @param priorities whether priorities count in it
 * @param levels the service's highest priority
 */
public record FloorNegotiation(boolean queueing, boolean priorities, int levels) {
    /** The other end has set no limit of its own on the priority. */
    public static final int NO_LIMIT = 255;

    public static FloorNegotiation of(CallSettings call) {
        boolean cutIn = call.group().map(GroupSettings::audioCutIn).orElse(false);
        return new FloorNegotiation(
                !cutIn && call.service().floor().queueDepth() > 0,
                !cutIn,
                call.service().numLevelsPriorityHierarchy());
    }

    /** The highest priority that can be written: the grammar has two digits, and the MCOP client reads one. */
    public static int writable(Compatibility compatibility) {
        return compatibility == Compatibility.MCOP ? 9 : 99;
    }

    public FloorParameters offer(Participant to) {
        return withPriority(FloorParameters.NONE.withQueueing(queueing), to, NO_LIMIT);
    }

    /** Holds no parameter that the offer lacked, except {@code mc_ssrc} with an implicit request that is accepted. */
    public FloorParameters answer(
            FloorParameters offer, Participant to, boolean implicitRequest, int audioSsrc, int floorSsrc) {
        FloorParameters answer = withPriority(
                FloorParameters.NONE.withQueueing(queueing && offer.queueing()),
                to,
                offer.priority().orElse(0));
        if (implicitRequest) {
            answer = answer.withImplicitRequest(true).withSsrc(Integer.toUnsignedLong(audioSsrc));
        }
        return offer.floorSsrc().isPresent() ? answer.withFloorSsrc(Integer.toUnsignedLong(floorSsrc)) : answer;
    }

    /** The limit that an offer sets. The most that can be written sets none. */
    public static int limitOfOffer(FloorParameters offer, Participant from) {
        int asked = offer.priority().orElse(0);
        return asked >= writable(from.compatibility()) ? NO_LIMIT : asked;
    }

    /** The limit that an answer sets. An echo sets none, so that a policy can raise the priority later. */
    public static int limitOfAnswer(FloorParameters answer, FloorParameters offer) {
        int agreed = answer.priority().orElse(0);
        return agreed >= offer.priority().orElse(0) ? NO_LIMIT : agreed;
    }

    /** The highest effective priority of a participant's requests. */
    public int maxPriority(Participant participant, int limit) {
        return priorities && !participant.receiveOnly()
                ? Math.min(Math.min(limit, levels), participant.floorPriority())
                : 0;
    }

    private FloorParameters withPriority(FloorParameters parameters, Participant to, int limit) {
        int priority = Math.min(maxPriority(to, limit), writable(to.compatibility()));
        return priority > 0 ? parameters.withPriority(priority) : parameters;
    }
}
