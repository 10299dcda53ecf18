package org.callsign.ports.media;

import java.util.Optional;
import org.callsign.codec.FloorRequest;

/** What a session tells call control. */
public sealed interface MediaEvent {
    /** T4 expired, and has started again. Never in a chat call, a non-controlling function or without floor control. */
    record Inactive() implements MediaEvent {}

    /**
     * The session has become a non-controlling function (TS 24.380 6.5.2.3).
     *
     * @param talker if there is one, the 200 says {@code floor-taken} and this is the body of the INFO
     */
    record Merged(Optional<FloorRequest> talker) implements MediaEvent {}
}
