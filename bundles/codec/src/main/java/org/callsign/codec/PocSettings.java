package org.callsign.codec;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The service settings of a user's clients (RFC 4354, TS 24.379 7.4.1.2). */
public record PocSettings(List<Entity> entities) implements BodyPart {
    public static final String MEDIA_TYPE = "application/poc-settings+xml";

    /** Whether a client answers without asking its user. */
    public enum AnswerMode {
        AUTOMATIC,
        MANUAL
    }

    /**
     * One client's settings.
     *
     * @param id meant to be the client ID, but some clients make up a new one each time
     */
    public record Entity(String id, Optional<AnswerMode> answerMode, OptionalInt profileIndex, boolean multiplex) {
        public static Entity of(String id, AnswerMode answerMode) {
            return new Entity(id, Optional.of(answerMode), OptionalInt.empty(), false);
        }
    }

    public PocSettings {
        entities = List.copyOf(entities);
    }

    public static PocSettings of(Entity... entities) {
        return new PocSettings(List.of(entities));
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }
}
