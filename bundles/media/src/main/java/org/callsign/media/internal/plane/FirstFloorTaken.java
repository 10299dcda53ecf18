package org.callsign.media.internal.plane;

import java.time.Duration;
import java.util.function.Consumer;
import org.callsign.kernel.Timer;
import org.callsign.media.internal.net.MediaWorker;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;

/**
 * Repeats a client's first Floor Taken once. It can overtake the 200 or the ACK, and no timer of TS 24.380 repeats it.
 * The copy has the same sequence number, and is not sent once a later message has been.
 */
final class FirstFloorTaken {
    private static final long DELAY = Duration.ofMillis(300).toNanos();

    private final MediaWorker worker;
    private final Consumer<FloorMessage> client;
    private boolean seen;
    private Timer repeat = Timer.NONE;

    FirstFloorTaken(MediaWorker worker, Consumer<FloorMessage> client) {
        this.worker = worker;
        this.client = client;
    }

    /** Called for each message that has gone to the client. */
    void sent(FloorMessage message) {
        stop();
        if (!seen && message.type() == FloorMessageType.TAKEN) {
            seen = true;
            repeat = worker.after(DELAY, () -> client.accept(message));
        }
    }

    void stop() {
        repeat.cancel();
        repeat = Timer.NONE;
    }
}
