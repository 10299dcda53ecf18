package org.callsign.kernel.internal;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.random.RandomGenerator;

/**
 * Secure random numbers fetched in bulk: the loop draws several for each request, and each fetch costs microseconds.
 */
final class BufferedRandom implements RandomGenerator {
    private final SecureRandom source = new SecureRandom();
    private final ByteBuffer buffer = ByteBuffer.allocate(4096).position(4096);

    @Override
    public long nextLong() {
        if (!buffer.hasRemaining()) {
            byte[] fresh = new byte[buffer.capacity()];
            source.nextBytes(fresh);
            buffer.clear().put(fresh).flip();
        }
        return buffer.getLong();
    }
}
