package org.callsign.sip.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Opens the framer to tests in other packages. */
public final class StreamFramerAccess {
    private StreamFramerAccess() {}

    /** The whole messages in a stream that arrives in pieces of this size. */
    public static List<ByteBuffer> messages(byte[] stream, int piece) {
        StreamFramer framer = new StreamFramer(TransportLimits.CLIENT_MESSAGE_BYTES);
        ByteBuf in = Unpooled.wrappedBuffer(stream).writerIndex(0);
        List<ByteBuffer> messages = new ArrayList<>();
        while (in.writerIndex() < stream.length) {
            in.writerIndex(Math.min(in.writerIndex() + piece, stream.length));
            for (StreamFramer.Frame frame = framer.next(in); frame != null; frame = framer.next(in)) {
                if (frame.kind() == StreamFramer.Kind.MESSAGE) {
                    messages.add(frame.bytes());
                }
            }
        }
        return messages;
    }
}
