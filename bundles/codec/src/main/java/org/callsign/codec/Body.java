package org.callsign.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a SIP message carries: no part, one, or several (TS 24.379 6.5). */
public final class Body {
    public static final Body EMPTY = new Body(List.of());

    private final List<BodyPart> parts;
    private volatile @Nullable EncodedBody encoded;

    private Body(List<BodyPart> parts) {
        this.parts = parts;
    }

    public static Body of(BodyPart... parts) {
        return of(Arrays.asList(parts));
    }

    /** These parts in this order, except that SDP comes first. */
    public static Body of(List<? extends BodyPart> parts) {
        List<BodyPart> sorted = new ArrayList<>(parts);
        sorted.sort(Comparator.comparing(part -> !(part instanceof Sdp)));
        return new Body(List.copyOf(sorted));
    }

    /**
     * Reads a message's content. Nested multiparts are flattened, and content of a type that Callsign does not know
     * becomes an {@link OpaquePart}.
     *
     * @param contentType the value of Content-Type, if the message has one
     */
    public static Body read(@Nullable String contentType, byte[] content) throws MalformedBodyException {
        return content.length == 0 ? EMPTY : of(BodyReader.read(contentType, content));
    }

    /** One part bare, and several as {@code multipart/mixed}. A body that goes to many is encoded only once. */
    public EncodedBody write() {
        EncodedBody known = encoded;
        if (known == null) {
            known = BodyWriter.write(parts);
            encoded = known;
        }
        return known;
    }

    /**
     * Loads the XML machinery on a thread of its own, so that the first message need not wait for it. The bundle does
     * this when it starts.
     */
    public static CompletableFuture<Void> warmUp() {
        return CompletableFuture.runAsync(
                BodyWriter::warmUp, task -> new Thread(task, "callsign-codec-warm-up").start());
    }

    public List<BodyPart> parts() {
        return parts;
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    /** The first part of this type. */
    public <T extends BodyPart> Optional<T> part(Class<T> type) {
        for (BodyPart part : parts) {
            if (type.isInstance(part)) {
                return Optional.of(type.cast(part));
            }
        }
        return Optional.empty();
    }

    /** The first part of a media type that has no class of its own, such as {@link OpaquePart#SIP_MESSAGE}. */
    public Optional<OpaquePart> opaque(String mediaType) {
        for (BodyPart part : parts) {
            if (part instanceof OpaquePart opaque && opaque.mediaType().equalsIgnoreCase(mediaType)) {
                return Optional.of(opaque);
            }
        }
        return Optional.empty();
    }

    /** This body with the part in place of every part of its media type. */
    public Body with(BodyPart part) {
        List<BodyPart> result = new ArrayList<>(parts);
        int place = result.stream().map(BodyPart::mediaType).toList().indexOf(part.mediaType());
        result.removeIf(old -> old.mediaType().equals(part.mediaType()));
        result.add(place < 0 ? result.size() : place, part);
        return of(result);
    }

    public Body without(Class<? extends BodyPart> type) {
        return new Body(parts.stream().filter(part -> !type.isInstance(part)).toList());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Body body && parts.equals(body.parts);
    }

    @Override
    public int hashCode() {
        return parts.hashCode();
    }

    @Override
    public String toString() {
        return "Body" + parts;
    }
}
