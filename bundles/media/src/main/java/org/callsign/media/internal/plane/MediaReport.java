package org.callsign.media.internal.plane;

import java.util.Optional;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.Talker;

/** What the plane tells the loop. */
public sealed interface MediaReport {
    /** The call that it concerns. */
    int call();

    /** Someone else has the floor, or nobody. */
    record TalkerChanged(int call, Optional<Talker> talker) implements MediaReport {}

    /** An event for call control. */
    record CallEvent(int call, MediaEvent event) implements MediaReport {}
}
