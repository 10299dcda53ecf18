package org.callsign.media.internal.process;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Optional;

/**
 * Values of one type over a connection, each preceded by its length. One thread at a time may send, and one receive.
 */
final class IpcChannel<T> {
    private static final ClassValue<IpcCodec> CODECS = new ClassValue<>() {
        @Override
        protected IpcCodec computeValue(Class<?> type) {
            return IpcCodec.of(type);
        }
    };

    private static final int ROOM_CHECK_MILLIS = 100;

    private final SocketChannel channel;
    private final Class<T> type;
    private final IpcCodec codec;
    private ByteBuffer inbound = ByteBuffer.allocate(4096).flip();

    IpcChannel(SocketChannel channel, Class<T> type) {
        this.channel = channel;
        this.type = type;
        codec = CODECS.get(type);
    }

    /** The value is with the operating system when this returns. */
    void send(T value) throws IOException {
        write(frame(value));
    }

    ByteBuffer frame(T value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(0);
        try {
            codec.writer().write(out, value);
        } catch (ReflectiveOperationException e) {
            throw new IOException("a " + value.getClass().getSimpleName() + " cannot be written", e);
        }
        return ByteBuffer.wrap(bytes.toByteArray()).putInt(0, bytes.size() - Integer.BYTES);
    }

    /** Writes as much of a frame as needs no waiting. */
    void writeAtOnce(ByteBuffer frame) throws IOException {
        if (!channel.isBlocking()) {
            channel.write(frame);
        }
    }

    /** Writes the rest of a frame. Closing the channel ends the wait. */
    void write(ByteBuffer frame) throws IOException {
        while (frame.hasRemaining()) {
            if (channel.write(frame) == 0) {
                awaitRoom();
            }
        }
    }

    /**
     * The next value. A channel that does not block may have none yet.
     *
     * @throws EOFException if the other process has gone
     */
    Optional<T> receive() throws IOException {
        while (inbound.remaining() < needed()) {
            if (needed() > inbound.capacity()) {
                inbound = ByteBuffer.allocate(needed()).put(inbound).flip();
            }
            int count = channel.read(inbound.compact());
            inbound.flip();
            if (count < 0) {
                throw new EOFException("it has ended");
            }
            if (count == 0) {
                return Optional.empty();
            }
        }
        byte[] bytes = new byte[inbound.getInt()];
        inbound.get(bytes);
        try {
            return Optional.of(type.cast(codec.reader().read(new DataInputStream(new ByteArrayInputStream(bytes)))));
        } catch (ReflectiveOperationException e) {
            throw new IOException("a " + type.getSimpleName() + " cannot be read", e);
        }
    }

    private int needed() {
        return Integer.BYTES + (inbound.remaining() < Integer.BYTES ? 0 : inbound.getInt(inbound.position()));
    }

    private void awaitRoom() throws IOException {
        try (Selector selector = Selector.open()) {
            channel.register(selector, SelectionKey.OP_WRITE);
            selector.select(ROOM_CHECK_MILLIS);
        }
    }
}
