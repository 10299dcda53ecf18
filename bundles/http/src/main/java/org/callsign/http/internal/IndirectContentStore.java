package org.callsign.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.callsign.codec.Body;
import org.callsign.codec.BodyPart;
import org.callsign.codec.EncodedBody;
import org.callsign.codec.OpaquePart;
import org.callsign.http.HttpListener;
import org.callsign.http.HttpListener.Request;
import org.callsign.http.HttpListener.Response;
import org.callsign.kernel.Loop;
import org.callsign.ports.content.ContentIndirection;

/**
 * The documents that clients can fetch. The loop adds and removes them. They are kept as values, and a listener thread
 * encodes one each time that it is fetched.
 */
public final class IndirectContentStore implements HttpListener.Handler {
    static final Duration LIFETIME = Duration.ofSeconds(60);
    static final int MAX_FETCHES = 5;
    static final int MAX_DOCUMENTS = 10_000;
    static final long MAX_DOCUMENT_BYTES = 2 * 1024 * 1024;
    static final long MAX_TOTAL_BYTES = 16 * 1024 * 1024;

    /** The listener can queue this many, so no fetch is refused even if they all come at once. */
    static final int MAX_UNFETCHED = 256;

    /** RFC 4483 5.7 wants the form of SIP's Date, whose day has two digits. */
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    private final Loop loop;
    private final Map<String, Item> byName = new ConcurrentHashMap<>();
    private final AtomicInteger unfetched = new AtomicInteger();
    private final IdentityHashMap<Object, SharedContent> sharedContents = new IdentityHashMap<>();
    private long bytesKept;

    private record Item(BodyPart document, AtomicInteger fetches) {}

    private static final class SharedContent {
        final long bytes;
        int documents;

        SharedContent(long bytes) {
            this.bytes = bytes;
        }
    }

    public IndirectContentStore(Loop loop) {
        this.loop = loop;
    }

    /** Refers clients to this URL, which ends in a slash. */
    public ContentIndirection at(URI base) {
        return (document, bulk, bytes) -> put(document, bulk, bytes).map(name -> reference(base, name, document));
    }

    private Optional<String> put(BodyPart document, Object shared, long bytes) {
        long more = sharedContents.containsKey(shared) ? 0 : bytes;
        if (bytes > MAX_DOCUMENT_BYTES
                || bytesKept + more > MAX_TOTAL_BYTES
                || byName.size() >= MAX_DOCUMENTS
                || unfetched.get() >= MAX_UNFETCHED) {
            return Optional.empty();
        }
        SharedContent bulk = sharedContents.computeIfAbsent(shared, first -> new SharedContent(bytes));
        bulk.documents++;
        bytesKept += more;
        unfetched.incrementAndGet();
        String name = loop.token() + loop.token();
        Item item = new Item(document, new AtomicInteger());
        byName.put(name, item);
        loop.after(LIFETIME, () -> {
            byName.remove(name);
            if (item.fetches().getAndSet(MAX_FETCHES) == 0) {
                unfetched.decrementAndGet();
            }
            if (--bulk.documents == 0) {
                sharedContents.remove(shared);
                bytesKept -= bulk.bytes;
            }
        });
        return Optional.of(name);
    }

    /** RFC 4483 5.4 to 5.10. */
    private BodyPart reference(URI base, String name, BodyPart document) {
        Instant expiration = loop.now().plus(LIFETIME);
        String type = ContentIndirection.MEDIA_TYPE + ";access-type=\"URL\";expiration=\"" + DATE.format(expiration)
                + "\";URL=\"" + base + name + "\"";
        String headers = "Content-Type: " + document.mediaType() + "\r\nContent-Disposition: render\r\nContent-ID: <"
                + loop.token() + "@callsign.invalid>\r\n\r\n";
        return OpaquePart.of(type, headers.getBytes(UTF_8));
    }

    @Override
    public Response answer(Request request) {
        if (!request.method().equals("GET") && !request.method().equals("HEAD")) {
            return refusal(405, "only GET and HEAD are served");
        }
        // A proxy may or may not remove the path of content.url.
        String target = request.target().toString();
        Item item = byName.get(target.substring(target.lastIndexOf('/') + 1));
        int before = item == null ? MAX_FETCHES : item.fetches().getAndUpdate(n -> Math.min(n + 1, MAX_FETCHES));
        if (item == null || before == MAX_FETCHES) {
            return refusal(404, "no such document, or no longer; refresh the subscription");
        }
        if (before == 0) {
            unfetched.decrementAndGet();
        }
        return encodedResponse(item.document());
    }

    /** Synchronized, so that many fetches at once use only one core and one document's buffers. */
    private synchronized Response encodedResponse(BodyPart document) {
        EncodedBody encoded = Body.of(document).write();
        return new Response(200, Map.of("Content-Type", encoded.contentType()), ByteBuffer.wrap(encoded.content()));
    }

    private static Response refusal(int status, String cause) {
        return new Response(
                status, Map.of("Content-Type", "text/plain", "Allow", "GET, HEAD"), UTF_8.encode(cause + "\n"));
    }
}
