package org.callsign.media.internal.floor;

import org.callsign.api.Urgency;

/**
 * A request for the floor, waiting or granted.
 *
 * @param queueing whether the participant can be queued and told so
 * @param since when it was made, in nanoseconds of the media clock
 */
public record FloorRequestEntry(
        FloorParty party, Basis basis, FloorRequestRank rank, boolean queueing, TalkerIdentity identity, long since) {
    /** How the request came about. */
    public enum Basis {
        /** A Floor Request. */
        EXPLICIT,
        /** The INVITE that started the call. */
        IMPLICIT,
        /** A re-INVITE that raised an emergency or imminent peril. */
        UPGRADE,
        /**
         * The participant already talks: its group is being merged or split off, or its 200 said {@code mc_granted}.
         */
        TALKING
    }

    public FloorRequestEntry atMost(Urgency limit) {
        return new FloorRequestEntry(party, basis, rank.atMost(limit), queueing, identity, since);
    }

    /** The same request, granted by another function with that SSRC. */
    public FloorRequestEntry talking(int ssrc) {
        TalkerIdentity announced = new TalkerIdentity(identity.user(), identity.alias(), identity.anonymous(), ssrc);
        return new FloorRequestEntry(party, Basis.TALKING, rank, queueing, announced, since);
    }
}
