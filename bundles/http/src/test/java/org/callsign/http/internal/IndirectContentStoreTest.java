package org.callsign.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.codec.OpaquePart;
import org.callsign.http.HttpListener;
import org.callsign.kernel.Loop;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopClocks;
import org.callsign.kernel.internal.LoopEngine;
import org.callsign.sip.HeaderValue;
import org.junit.jupiter.api.Test;

class IndirectContentStoreTest implements LoopClocks {
    private static final OpaquePart DOCUMENT = OpaquePart.of("text/plain", "roster".getBytes(UTF_8));

    private Duration passed = Duration.ZERO;
    private final LoopEngine engine = new LoopEngine(this, new Random(1), null, Thread.currentThread(), Runnable::run);
    private final Loop loop = new BundleLoop(engine);
    private final IndirectContentStore store = new IndirectContentStore(loop);

    @Override
    public Instant now() {
        return Instant.parse("2030-01-05T09:00:00Z").plus(passed);
    }

    @Override
    public long elapsedNanos() {
        return passed.toNanos();
    }

    private void pass(Duration time) {
        passed = passed.plus(time);
        while (engine.runRound()) {
            continue;
        }
    }

    private Optional<OpaquePart> refer(Object bulk, long bytes) {
        return loop.call(() -> store.at(URI.create("https://a.org/r/")).refer(DOCUMENT, bulk, bytes))
                .map(OpaquePart.class::cast);
    }

    private static String url(OpaquePart reference) {
        return HeaderValue.of(reference.contentType()).parameter("url").orElseThrow();
    }

    private int status(String method, String url) {
        return store.answer(new HttpListener.Request(method, URI.create(url), null, Optional.of(""), "::1"))
                .status();
    }

    private static List<OpaquePart> untilRefused(Supplier<Optional<OpaquePart>> offer) {
        return Stream.generate(offer)
                .limit(20_000)
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList();
    }

    @Test
    void aReferenceHasWhatRfc4483Demands() {
        OpaquePart reference = refer(this, 6).orElseThrow();
        assertThat(reference.contentType())
                .matches("message/external-body;access-type=\"URL\";expiration=\"Sat, 05 Jan 2030 09:01:00 GMT\";"
                        + "URL=\"https://a.org/r/[0-9a-f]{48}\"");
        assertThat(new String(reference.content(), UTF_8))
                .matches("Content-Type: text/plain\r\nContent-Disposition: render\r\nContent-ID: <\\w+@.+>\r\n\r\n");
    }

    @Test
    void aDocumentServesFiveFetchesWithinItsMinute() {
        String often = url(refer(this, 6).orElseThrow());
        String late = url(refer(this, 6).orElseThrow());
        assertThat(status("POST", often)).isEqualTo(405);
        assertThat(status("GET", often + "0")).isEqualTo(404);
        assertThat(Stream.generate(() -> status("GET", often)).limit(6)).containsExactly(200, 200, 200, 200, 200, 404);

        pass(Duration.ofSeconds(59));
        assertThat(status("GET", late)).isEqualTo(200);
        pass(Duration.ofSeconds(1));
        assertThat(status("GET", late)).isEqualTo(404);
    }

    @Test
    void eachLimitIsEnforcedAndCapacityReturnsOnExpiry() {
        long large = IndirectContentStore.MAX_DOCUMENT_BYTES;
        assertThat(refer(this, large + 1)).isEmpty();
        for (int round = 0; round < 2; round++) {
            assertThat(untilRefused(() -> refer(new Object(), large))).hasSize(8);
            pass(IndirectContentStore.LIFETIME);
            assertThat(untilRefused(() -> refer(this, large))).hasSize(IndirectContentStore.MAX_UNFETCHED);
            pass(IndirectContentStore.LIFETIME);
            assertThat(untilRefused(() -> refer(this, large).filter(one -> status("GET", url(one)) == 200)))
                    .hasSize(IndirectContentStore.MAX_DOCUMENTS);
            pass(IndirectContentStore.LIFETIME);
        }
    }
}
