package org.callsign.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.callsign.codec.SpeechStream.Format;

/** A call's RTP, in both directions. */
final class ClientRtpStream {
    /** 20 ms at 16 kHz. */
    private static final int TICKS_PER_FRAME = 320;

    final QueueInbox<RtpPacket> heard;
    volatile Format format = Format.AMR_WB;

    private final ClientEventLoop loop;
    private final Consumer<byte[]> sender;
    private int ssrc = ThreadLocalRandom.current().nextInt();
    private int sequence = ThreadLocalRandom.current().nextInt();
    private int timestamp = ThreadLocalRandom.current().nextInt();
    private boolean marker = true;

    ClientRtpStream(ClientEventLoop loop, Consumer<byte[]> sender) {
        this.loop = loop;
        this.sender = sender;
        heard = new QueueInbox<>(loop, "speech");
    }

    AmrPacking packing() {
        return AmrPacking.of(format);
    }

    /** The server may name the SSRC with each grant (TS 24.380 6.2.4.4.2). */
    void beginBurst(Optional<Integer> granted) {
        ssrc = granted.orElse(ssrc);
        marker = true;
    }

    void send(byte[] payload) {
        sender.accept(RtpPacket.of(format.payloadType(), marker, sequence++, timestamp, ssrc, payload)
                .write());
        timestamp += TICKS_PER_FRAME;
        marker = false;
    }

    CompletableFuture<Integer> play(List<AmrFrame> frames, BooleanSupplier allowed) {
        CompletableFuture<Integer> sent = loop.tracked();
        playFrom(0, System.nanoTime(), frames, allowed, sent);
        return sent;
    }

    /** Each frame is due at a time counted from the start, so that delays do not add up. */
    private void playFrom(
            int index, long start, List<AmrFrame> frames, BooleanSupplier allowed, CompletableFuture<Integer> sent) {
        if (index == frames.size() || !allowed.getAsBoolean()) {
            sent.complete(index);
            return;
        }
        send(packing().pack(frames.get(index)));
        loop.after(
                AmrFrame.LENGTH.multipliedBy(index + 1L).minusNanos(System.nanoTime() - start),
                () -> playFrom(index + 1, start, frames, allowed, sent));
    }

    void received(byte[] datagram) {
        RtpPacket.read(datagram).ifPresent(heard::add);
    }
}
