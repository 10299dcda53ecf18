package org.callsign.media.internal.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A channel remembers its last source and destination, so with one for each flow no packet allocates an address. */
final class UdpSocket implements MediaSocket {
    /** A flooded socket gives way to the others after this many datagrams. */
    private static final int READS_PER_TURN = 16;
    /** More than a receive buffer of the usual size holds. */
    private static final int BACKLOG = 512;

    private final DatagramChannel channel;
    private final Consumer<UdpSocket> onClose;
    private final MediaFaultHandler faults;
    private @Nullable SelectorWorker worker;
    private Receiver receiver = (datagram, source) -> {};

    UdpSocket(DatagramChannel channel, Consumer<UdpSocket> onClose, MediaFaultHandler faults) {
        this.faults = faults;
        this.channel = channel;
        this.onClose = onClose;
    }

    @Override
    public void listen(MediaWorker owner, Receiver newReceiver) {
        receiver = newReceiver;
        worker = (SelectorWorker) owner;
        worker.register(channel, this);
    }

    @Override
    public void drain() {
        if (worker != null) {
            read(worker.spareBuffer(), BACKLOG);
        }
    }

    /** Nothing listens yet, and what does not fit in the buffer is dropped. */
    @Override
    public void discard() {
        read(ByteBuffer.allocate(1), BACKLOG);
    }

    void ready(ByteBuffer buffer) {
        read(buffer, READS_PER_TURN);
    }

    private void read(ByteBuffer buffer, int most) {
        try {
            for (int i = 0; i < most && channel.isOpen(); i++) {
                if (!(channel.receive(buffer.clear()) instanceof InetSocketAddress source)) {
                    return;
                }
                if (worker != null) {
                    worker.catchUp();
                    receiver.receive(buffer.flip(), source);
                }
            }
        } catch (IOException e) {
            faults.report("A media socket cannot be read", e);
        }
    }

    @Override
    public boolean send(ByteBuffer datagram, InetSocketAddress destination) {
        try {
            boolean sent = channel.send(datagram, destination) == datagram.limit();
            datagram.rewind();
            return sent;
        } catch (IOException | UnsupportedAddressTypeException unreachable) {
            return false;
        }
    }

    @Override
    public void close() {
        onClose.accept(this);
        try {
            channel.close();
        } catch (IOException e) {
            faults.report("A media socket cannot be closed", e);
        }
    }
}
