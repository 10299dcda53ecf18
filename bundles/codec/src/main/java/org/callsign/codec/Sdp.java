package org.callsign.codec;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.codec.SpeechStream.Direction;
import org.callsign.codec.internal.BodyLimits;
import org.jspecify.annotations.Nullable;

/**
 * A session description (RFC 8866, TS 24.379 6.2.1). It keeps every line for relaying, and gives typed views of the
 * two streams that MCPTT uses.
 */
public final class Sdp implements BodyPart {
    public static final String MEDIA_TYPE = "application/sdp";

    private static final String[] KEYS = {"a=key-mgmt:", "a=crypto:"};
    private static final int NONE = -1;

    private final SdpSection session;
    private final List<SdpSection> streams;
    private final SdpOrigin origin;
    private final int speechAt;
    private final int floorAt;
    private final Optional<SpeechStream> speech;
    private final Optional<FloorStream> floor;

    /** Reads every view now, so that none can fail later. */
    private Sdp(SdpSection session, List<SdpSection> streams) {
        this.session = session;
        this.streams = List.copyOf(streams);
        origin = SdpOrigin.parse(session.value("o=").orElseThrow(() -> new IllegalArgumentException("no o= line")));
        session.address();
        streams.forEach(SdpSection::address);
        List<Integer> live = IntStream.range(0, streams.size())
                .filter(i -> streams.get(i).port() != 0)
                .boxed()
                .toList();
        speechAt = first(live, SdpStreams::isSpeech)
                .or(() -> first(live, SdpStreams::isAudio))
                .orElse(NONE);
        floorAt = first(live, SdpStreams::isFloor).orElse(NONE);
        speech = stream(speechAt).map(lines -> SdpStreams.speech(lines, session));
        floor = stream(floorAt).map(lines -> SdpStreams.floor(lines, session));
    }

    /** Reads a description with any line ends, and puts lines that are out of order in their place. */
    public static Sdp parse(String text) throws MalformedBodyException {
        try {
            List<SdpSection> sections = SdpSection.split(text);
            BodyLimits.check("streams", sections.size() - 1, BodyLimits.SDP_STREAMS);
            return new Sdp(sections.get(0), sections.subList(1, sections.size()));
        } catch (IllegalArgumentException e) {
            throw new MalformedBodyException("SDP: " + e.getMessage());
        }
    }

    /** An offer made from nothing. */
    public static Sdp offer(SdpOrigin origin, SpeechStream speech, Optional<FloorStream> floor) {
        Sdp offer = new Sdp(session(origin, List.of("t=0 0")), List.of()).withSpeech(speech);
        return floor.map(offer::withFloor).orElse(offer);
    }

    /**
     * Our offer to the next hop, made from this one: just the two streams, with this offer's keys and the other
     * attributes of its audio (TS 24.379 6.3.3.1.1), except those that describe one leg.
     */
    public Sdp onwardOffer(SdpOrigin ours, SpeechStream ourSpeech, Optional<FloorStream> ourFloor) {
        List<SdpSection> offered = new ArrayList<>();
        offered.add(SdpStreams.write(ourSpeech, stream(speechAt).orElse(SdpStreams.NEW_SPEECH)));
        ourFloor.ifPresent(
                our -> offered.add(SdpStreams.write(our, stream(floorAt).orElse(SdpStreams.NEW_FLOOR))));
        return tidy(session(ours, List.of("t=0 0")).plus(session.select(KEYS)), offered);
    }

    /**
     * Our answer to this offer: its streams in its order, all others than the two refused (RFC 3264 clause 6). Floor
     * control is refused too unless it is both offered and given. The offerer's keys are not echoed; {@link
     * #withKeysOf} passes on the far end's.
     */
    public Sdp answer(SdpOrigin ours, SpeechStream ourSpeech, Optional<FloorStream> ourFloor) {
        List<SdpSection> answered =
                new ArrayList<>(streams.stream().map(SdpSection::refused).toList());
        stream(speechAt)
                .ifPresent(offered -> answered.set(
                        speechAt,
                        SdpStreams.write(ourSpeech, new SdpSection(offered.select("a=ptime:", "a=maxptime:")))));
        if (floorAt != NONE && ourFloor.isPresent()) {
            answered.set(floorAt, SdpStreams.write(ourFloor.get(), SdpStreams.NEW_FLOOR));
        }
        List<String> times = session.select("t=", "r=");
        return tidy(
                session(ours, times.isEmpty() ? List.of("t=0 0") : times).withAddress(ourSpeech.address()), answered);
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    public SdpOrigin origin() {
        return origin;
    }

    /** The audio stream marked {@code i=speech}, or else the first; never one with port 0. */
    public Optional<SpeechStream> speech() {
        return speech;
    }

    /** The floor control stream, unless there is none or its port is 0. */
    public Optional<FloorStream> floor() {
        return floor;
    }

    public Sdp withOrigin(SdpOrigin value) {
        return new Sdp(session.without("o=").plus(List.of(value.line())), streams);
    }

    /**
     * This description as the next one of a dialog: it has the origin of the previous one, whose version rises by one
     * if, and only if, anything else differs (RFC 3264 clause 8).
     */
    public Sdp following(Sdp previous) {
        return streams.equals(previous.streams) && session.without("o=").equals(previous.session.without("o="))
                ? previous
                : withOrigin(previous.origin.next());
    }

    /** This description for another exchange: without an implicit floor request or its grant (TS 24.380 14.5). */
    public Sdp repeated() {
        return floor.filter(stream ->
                        !stream.parameters().equals(stream.parameters().withoutImplicitRequest()))
                .map(stream ->
                        withFloor(stream.withParameters(stream.parameters().withoutImplicitRequest())))
                .orElse(this);
    }

    /** Our description as a new offer. It is two-way, so that the answer can end a hold (RFC 6337 5.3). */
    public Sdp freshOffer() {
        return speech.filter(stream -> stream.direction() != Direction.SENDRECV)
                .map(stream -> withSpeech(stream.withDirection(Direction.SENDRECV)))
                .orElse(this)
                .repeated();
    }

    /** This description with every stream refused but speech and floor control. */
    public Sdp withoutOtherStreams() {
        return inStreamsOf(this);
    }

    /**
     * This description's two streams in the positions that they have in an offer, and all others refused (RFC 3264
     * clause 6).
     */
    public Sdp inStreamsOf(Sdp offer) {
        List<SdpSection> placed =
                new ArrayList<>(offer.streams.stream().map(SdpSection::refused).toList());
        if (offer.speechAt != NONE) {
            stream(speechAt).ifPresent(lines -> placed.set(offer.speechAt, lines));
        }
        if (offer.floorAt != NONE) {
            stream(floorAt).ifPresent(lines -> placed.set(offer.floorAt, lines));
        }
        return placed.equals(streams) ? this : tidy(session, placed);
    }

    /** The most speech that the author takes in one packet, in milliseconds: {@code a=maxptime}. */
    public OptionalInt maxPacketTime() {
        return speechAt == NONE ? OptionalInt.empty() : SdpStreams.milliseconds(streams.get(speechAt), "a=maxptime:");
    }

    /** This description with at most so many milliseconds of speech in a packet. */
    public Sdp withPacketTimeAtMost(int most) {
        if (speechAt == NONE || maxPacketTime().orElse(Integer.MAX_VALUE) <= most) {
            return this;
        }
        List<SdpSection> limited = new ArrayList<>(streams);
        limited.set(speechAt, SdpStreams.limitPacketTime(streams.get(speechAt), most));
        return new Sdp(session, limited);
    }

    /** This description with that speech stream. Other attributes stay, except those that describe one leg. */
    public Sdp withSpeech(SpeechStream value) {
        return with(
                speechAt,
                SdpStreams::isAudio,
                SdpStreams.write(value, stream(speechAt).orElse(SdpStreams.NEW_SPEECH)));
    }

    public Sdp withFloor(FloorStream value) {
        return with(
                floorAt,
                SdpStreams::isFloor,
                SdpStreams.write(value, stream(floorAt).orElse(SdpStreams.NEW_FLOOR)));
    }

    /** This description with the floor control port set to 0: a stream's line never goes (RFC 3264 8.2). */
    public Sdp withoutFloor() {
        return tidy(
                session,
                streams.stream()
                        .map(lines -> SdpStreams.isFloor(lines) ? lines.refused() : lines)
                        .toList());
    }

    /** This description with the other's {@code a=key-mgmt} and {@code a=crypto}, for the session and for speech. */
    public Sdp withKeysOf(Sdp other) {
        List<SdpSection> keyed = new ArrayList<>(streams);
        List<String> keys =
                other.stream(other.speechAt).map(lines -> lines.select(KEYS)).orElse(List.of());
        stream(speechAt)
                .ifPresent(lines -> keyed.set(speechAt, lines.without(KEYS).plus(keys)));
        return new Sdp(session.without(KEYS).plus(other.session.select(KEYS)), keyed);
    }

    /** The description as it goes on the wire. */
    public String text() {
        return lines().collect(joining("\r\n", "", "\r\n"));
    }

    private Stream<String> lines() {
        return Stream.concat(Stream.of(session), streams.stream()).flatMap(section -> section.lines().stream());
    }

    private Optional<Integer> first(List<Integer> places, Predicate<SdpSection> wanted) {
        return places.stream().filter(place -> wanted.test(streams.get(place))).findFirst();
    }

    private Optional<SdpSection> stream(int place) {
        return place == NONE ? Optional.empty() : Optional.of(streams.get(place));
    }

    /** Puts the stream in its place, or else in that of a refused one of its kind, or else last. */
    private Sdp with(int place, Predicate<SdpSection> kind, SdpSection stream) {
        int at = place != NONE
                ? place
                : first(IntStream.range(0, streams.size()).boxed().toList(), kind)
                        .orElse(NONE);
        List<SdpSection> changed = new ArrayList<>(streams);
        if (at == NONE) {
            changed.add(stream);
        } else {
            changed.set(at, stream);
        }
        return tidy(session.without(SdpStreams::describesLeg), changed);
    }

    private static SdpSection session(SdpOrigin origin, List<String> times) {
        return SdpSection.of("v=0", origin.line(), "s=-").plus(times);
    }

    /** Gives the first live stream's address at session level, and a stream its own only where that differs. */
    private static Sdp tidy(SdpSection session, List<SdpSection> streams) {
        Function<SdpSection, Optional<String>> address = stream ->
                stream.port() == 0 ? Optional.empty() : stream.address().or(session::address);
        Optional<String> shared =
                streams.stream().map(address).flatMap(Optional::stream).findFirst();
        return new Sdp(
                shared.map(session::withAddress).orElse(session),
                streams.stream()
                        .map(stream -> address.apply(stream)
                                .filter(own -> !shared.equals(Optional.of(own)))
                                .map(stream::withAddress)
                                .orElseGet(() -> stream.without("c=")))
                        .toList());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sdp sdp && session.equals(sdp.session) && streams.equals(sdp.streams);
    }

    @Override
    public int hashCode() {
        return Objects.hash(session, streams);
    }

    /** Shows the views, and so no keys. */
    @Override
    public String toString() {
        return "Sdp[" + origin + ", " + speech + ", " + floor + "]";
    }
}
