package org.callsign.media.internal.plane;

import java.util.Optional;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.Talker;

/** What the plane tells the loop. */
public sealed interface MediaReport {
    /** The call that it concerns. */
    int call();

    /** Someone else has the floor, or nobody. */
    record Talking(int call, Optional<Talker> talker) implements MediaReport {}

    /** News for call control. */
    record Happened(int call, MediaEvent event) implements MediaReport {}
}
