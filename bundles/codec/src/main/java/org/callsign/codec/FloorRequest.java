package org.callsign.codec;

import java.util.List;
import org.callsign.api.UserId;

/**
 * Tells a temporary group's controlling function who has the floor in a constituent group (TS 24.379 F.5).
 *
 * @param indicator the bits of the Floor Indicator field (TS 24.380 8.2.3.15)
 */
public record FloorRequest(FloorType type, long ssrc, int priority, UserId user, TrackInfo trackInfo, int indicator)
        implements BodyPart {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-floor-request+xml";

    /** Whether the talker has the floor itself or overrides its holder. */
    public enum FloorType {
        GENERAL,
        DUAL
    }

    /** The way back to the floor participant (TS 24.380 8.2.3.13). */
    public record TrackInfo(boolean queueing, String participantType, List<Long> references) {
        public TrackInfo {
            references = List.copyOf(references);
        }
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }
}
