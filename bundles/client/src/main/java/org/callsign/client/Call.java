package org.callsign.client;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.osgi.annotation.versioning.ProviderType;

/** One client's part in a call. See {@link ClientEndpoint} for the rules on threads and futures. */
@ProviderType
public interface Call {
    /** How far the call has come. */
    enum State {
        CALLING,
        RINGING,
        CONNECTED,
        ENDED
    }

    ObservableValue<State> state();

    /** All that the server has said of the call: the caller, the group, who answered, why it was released. */
    McpttInfo info();

    /** The urgency of the call as last signalled. */
    ObservableValue<Urgency> urgency();

    /** The MCPTT session identity (TS 24.379 4.5), once it is known. */
    Optional<Uri> session();

    /** Completes when the call is set up, and fails if it is refused, cancelled or declined first. */
    CompletableFuture<Call> connected();

    /** Answers a call that is ringing here. */
    CompletableFuture<Call> answer();

    /** Cancels, declines or leaves, whichever fits, and completes when the call has ended. */
    CompletableFuture<Void> hangUp();

    /** Refreshes the session now, which proves that the server still has it. A timer does so too (RFC 4028). */
    CompletableFuture<Void> refresh();

    /** Upgrades the call, or cancels its priority with {@link Urgency#NORMAL}. */
    CompletableFuture<Void> change(Urgency urgency);

    ObservableValue<FloorStatus> floor();

    /** Asks for the floor. Completes when the request is granted or queued, and fails if it is denied. */
    CompletableFuture<FloorStatus> press();

    /** Gives up the floor, or the place in the queue. */
    CompletableFuture<FloorStatus> release();

    /** Sends one RTP packet now, with or without the floor. */
    void send(byte[] payload);

    /**
     * Sends a frame every 20 ms, until they run out, the floor is lost, the call ends or the future is cancelled. Gives
     * the number sent.
     */
    CompletableFuture<Integer> play(List<AmrFrame> frames);

    /** The RTP packets received. */
    Inbox<RtpPacket> heard();

    /** How speech is packed in this call's RTP payloads. */
    AmrPacking packing();

    /** Subscribes to the {@link #roster} of a group call, and completes with the first NOTIFY (10.1.3.2). */
    CompletableFuture<Void> followRoster();

    /** Who is in the call, each with the alias shown. Empty unless it is being followed. */
    ObservableValue<Map<UserId, Optional<AliasId>>> roster();
}
