package org.callsign.media.internal.process;

import java.util.List;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.plane.DatagramCounters;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.plane.MediaReport;

/**
 * What goes over the first connection of the media process. Each of its workers then makes one more, for its orders.
 */
final class ProcessControlMessage {
    private ProcessControlMessage() {}

    /** The server's first words. */
    public record Start(MediaSettings settings, int workers) {}

    /** From the server. Each draws an answer, in order. */
    public sealed interface Question {}

    public record Bind(List<Integer> slots) implements Question {}

    /** See {@link MediaPlane#claim}. */
    public record Claim(int slot, boolean asked) implements Question {}

    public record Discard(List<Integer> slots) implements Question {}

    /** Answered once every worker has run. */
    public record Ping() implements Question {}

    public record Count() implements Question {}

    /** From the media process: a report, or an answer. */
    public sealed interface Notice {}

    public record Reported(MediaReport report) implements Notice {}

    public record Bound(MediaPlane.Bound bound) implements Notice {}

    public record Done() implements Notice {}

    public record Counted(DatagramCounters.Counts counts) implements Notice {}
}
