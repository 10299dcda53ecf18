package org.callsign.media.internal.process;

import java.util.List;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.plane.Plane;
import org.callsign.media.internal.plane.Report;
import org.callsign.media.internal.plane.Traffic;

/**
 * What goes over the first connection of the media process. Each of its workers then makes one more, for its orders.
 */
final class Control {
    private Control() {}

    /** The server's first words. */
    public record Start(MediaSettings settings, int workers) {}

    /** From the server. Each draws an answer, in order. */
    public sealed interface Question {}

    public record Bind(List<Integer> slots) implements Question {}

    /** See {@link Plane#claim}. */
    public record Claim(int slot, boolean asked) implements Question {}

    public record Discard(List<Integer> slots) implements Question {}

    /** Answered once every worker has run. */
    public record Ping() implements Question {}

    public record Count() implements Question {}

    /** From the media process: a report, or an answer. */
    public sealed interface Notice {}

    public record Reported(Report report) implements Notice {}

    public record Bound(Plane.Bound bound) implements Notice {}

    public record Done() implements Notice {}

    public record Counted(Traffic.Counts counts) implements Notice {}
}
