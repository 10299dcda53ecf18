package org.callsign.media.internal.floor;

/**
 * How a client that sends media without the floor is dealt with: the part of the machine towards each participant (TS
 * 24.380 6.3.5.7) that does not follow from the general machine's state.
 *
 * @param revokes how often it has been told to stop
 */
public record UnpermittedMediaState(Stage stage, int revokes) {
    public static final UnpermittedMediaState LISTENING = new UnpermittedMediaState(Stage.LISTENING, 0);

    private static final UnpermittedMediaState TRAILING = new UnpermittedMediaState(Stage.TRAILING, 0);
    private static final UnpermittedMediaState FORMER_TALKER = new UnpermittedMediaState(Stage.FORMER_TALKER, 0);
    private static final int MOST_REVOKES = 5;

    /** The client's state. */
    public enum Stage {
        LISTENING,
        /** It has just lost the floor, and its last packets may still be on their way. */
        TRAILING,
        FORMER_TALKER,
        /** Not permitted but sends media. */
        SENDING
    }

    /** What the client does, or has done to it. */
    public enum Event {
        GRANTED,
        LOST_FLOOR,
        RELEASED,
        MEDIA_WHILE_IDLE,
        MEDIA_WHILE_TAKEN,
        /** While trailing, the time for late packets has ended. While sending, T8 has expired. */
        TIMER
    }

    /** The next state, which is this very object if nothing changes. Each new state of sending means a Floor Revoke. */
    public UnpermittedMediaState next(Event event) {
        return switch (event) {
            case GRANTED -> LISTENING;
            case LOST_FLOOR -> TRAILING;
            case RELEASED -> stage == Stage.SENDING ? TRAILING : this;
            case MEDIA_WHILE_IDLE -> stage == Stage.FORMER_TALKER ? revoked() : this;
            case MEDIA_WHILE_TAKEN -> stage == Stage.FORMER_TALKER || stage == Stage.LISTENING ? revoked() : this;
            case TIMER -> stage == Stage.SENDING && revokes < MOST_REVOKES ? revoked() : FORMER_TALKER;
        };
    }

    private UnpermittedMediaState revoked() {
        return new UnpermittedMediaState(Stage.SENDING, revokes + 1);
    }
}
