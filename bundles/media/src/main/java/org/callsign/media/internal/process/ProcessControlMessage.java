package org.callsign.media.internal.process;

import java.util.List;
import org.callsign.media.internal.net.MediaSettings;
import org.callsign.media.internal.plane.DatagramCounters;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.plane.MediaReport;

/**
 * What goes over the first connection of the media process. Each of its workers then makes one more, for its commands.
 */
final class ProcessControlMessage {
    private ProcessControlMessage() {}

    /** The server's first message. */
    public record Start(MediaSettings settings, int workers) {}

    /** From the server. Each draws an answer, in order. */
    public sealed interface Request {}

    public record Bind(List<Integer> slots) implements Request {}

    /** See {@link MediaPlane#acquire}. */
    public record Acquire(int slot, boolean bindPending) implements Request {}

    public record Discard(List<Integer> slots) implements Request {}

    /** Answered once every worker has run. */
    public record Ping() implements Request {}

    public record Count() implements Request {}

    /** From the media process: a report, or an answer. */
    public sealed interface Output {}

    public record Reported(MediaReport report) implements Output {}

    public record Bound(MediaPlane.Bound bound) implements Output {}

    public record Done() implements Output {}

    public record Counted(DatagramCounters.Counts counts) implements Output {}
}
