package org.callsign.client;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that reads the media sockets of all of an endpoint's calls. */
final class ClientMediaSelector {
    private static final Logger LOG = LoggerFactory.getLogger(ClientMediaSelector.class);

    private final InetAddress address;
    private final Selector selector = Selector.open();
    private final Set<DatagramChannel> channels = ConcurrentHashMap.newKeySet();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(65_536);

    /** Called on the reading thread. */
    interface Reader {
        void read(InetSocketAddress source, byte[] datagram);
    }

    ClientMediaSelector(String host) throws IOException {
        address = InetAddress.getByName(host);
        ClientEventLoop.daemon("callsign-client-media", this::run).start();
    }

    String host() {
        return address.getHostAddress();
    }

    /** A socket on a free port. What comes to it waits there until it has a reader. */
    DatagramChannel bind() throws IOException {
        DatagramChannel channel = DatagramChannel.open();
        channels.add(channel);
        channel.bind(new InetSocketAddress(address, 0)).configureBlocking(false);
        return channel;
    }

    void read(DatagramChannel channel, Reader reader) throws IOException {
        channel.register(selector, SelectionKey.OP_READ, reader);
        selector.wakeup();
    }

    void release(DatagramChannel channel) {
        channels.remove(channel);
        quietly(channel);
        selector.wakeup();
    }

    void close() {
        quietly(selector);
        channels.forEach(ClientMediaSelector::quietly);
    }

    private void run() {
        try {
            while (selector.isOpen()) {
                selector.select(this::receive);
            }
        } catch (IOException | ClosedSelectorException e) {
            LOG.debug("A client endpoint's media has stopped: {}", e.toString());
        }
    }

    private void receive(SelectionKey key) {
        try {
            if (((DatagramChannel) key.channel()).receive(buffer.clear()) instanceof InetSocketAddress source) {
                byte[] datagram = new byte[buffer.flip().remaining()];
                buffer.get(datagram);
                ((Reader) key.attachment()).read(source, datagram);
            }
        } catch (IOException e) {
            LOG.debug("A media socket cannot be read: {}", e.toString());
        }
    }

    private static void quietly(Closeable resource) {
        try {
            resource.close();
        } catch (IOException e) {
            LOG.debug("A media socket did not close: {}", e.toString());
        }
    }
}
