package org.callsign.codec;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/** Makes arbitrary parts from a source of randomness, with text that is hard on XML. */
final class BodyPartGenerator {
    static final List<Function<BodyPartGenerator, BodyPart>> KINDS = List.of(
            BodyPartGenerator::info,
            BodyPartGenerator::presence,
            BodyPartGenerator::filter,
            BodyPartGenerator::lists,
            BodyPartGenerator::settings,
            BodyPartGenerator::conference,
            BodyPartGenerator::command,
            BodyPartGenerator::floorRequest,
            BodyPartGenerator::sdp,
            BodyPartGenerator::opaque);

    private static final List<String> AWKWARD = List.of(
            "<",
            ">",
            "&",
            "&amp;",
            "\"",
            "'",
            "]]>",
            "[",
            " ",
            "\t",
            "\r\n",
            "ü",
            "消",
            "🚒",
            "\u0085",
            "a",
            "--callsign-part");

    private final Random random;

    BodyPartGenerator(Random random) {
        this.random = random;
    }

    McpttInfo info() {
        McpttInfo info = McpttInfo.EMPTY
                .withOptional(McpttInfo.SESSION_TYPE, maybe(() -> one(SessionType.values())))
                .withOptional(McpttInfo.RELEASE_REASON, maybe(() -> one(ReleaseReason.values())))
                .withOptional(McpttInfo.CLIENT_ID, maybe(() -> new ClientId(text())))
                .withOptional(
                        McpttInfo.REQUEST_TYPE,
                        maybe(() -> one(
                                McpttInfo.ALIAS_GROUP_BINDING,
                                McpttInfo.ALIAS_STATUS_DETERMINATION,
                                McpttInfo.CALL_BACK_REQUEST,
                                McpttInfo.CALL_BACK_CANCEL_REQUEST,
                                McpttInfo.GROUP_SELECTION_CHANGE_REQUEST,
                                McpttInfo.REMOTE_GROUP_CALL_REQUEST,
                                McpttInfo.REMOTE_PRIVATE_CALL_REQUEST,
                                McpttInfo.TRANSFER_REQUEST,
                                McpttInfo.FORWARD_REQUEST)))
                .withOptional(McpttInfo.RESPONSE_TYPE, maybe(() -> "transfer-private-call-response"))
                .withOptional(McpttInfo.USER_REQUESTED_PRIORITY, maybe(() -> random.nextInt(256)))
                .with(McpttInfo.NON_ACKNOWLEDGED_USERS, some(this::user));
        info = fill(info, this::text, List.of(McpttInfo.ACCESS_TOKEN, McpttInfo.MC_ORG, McpttInfo.FLOOR_STATE));
        info = fill(info, this::uri, List.of(McpttInfo.REQUEST_URI, McpttInfo.CALLED_PARTY_ID));
        info = fill(info, this::user, List.of(McpttInfo.CALLING_USER_ID, McpttInfo.ORIGINATED_BY));
        info = fill(info, this::group, List.of(McpttInfo.CALLING_GROUP_ID, McpttInfo.ASSOCIATED_GROUP_ID));
        info = fill(
                info,
                this::alias,
                List.of(
                        McpttInfo.FUNCTIONAL_ALIAS_URI,
                        McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI,
                        McpttInfo.BINDING_FA_URI,
                        McpttInfo.UNBINDING_FA_URI));
        return fill(
                info,
                random::nextBoolean,
                List.of(
                        McpttInfo.REQUIRED,
                        McpttInfo.EMERGENCY_IND,
                        McpttInfo.ALERT_IND,
                        McpttInfo.IMMINENT_PERIL_IND,
                        McpttInfo.BROADCAST_IND,
                        McpttInfo.ALERT_IND_RCVD,
                        McpttInfo.CALL_TO_FUNCTIONAL_ALIAS_IND,
                        McpttInfo.BINDING_IND,
                        McpttInfo.EMERGENCY_IND_RCVD,
                        McpttInfo.MULTIPLE_DEVICES_IND));
    }

    private <T> McpttInfo fill(McpttInfo info, Supplier<T> value, List<McpttInfoKey<T>> keys) {
        McpttInfo filled = info;
        for (McpttInfoKey<T> key : keys) {
            filled = filled.withOptional(key, maybe(value));
        }
        return filled;
    }

    Presence presence() {
        Supplier<Instant> time = () -> Instant.ofEpochMilli(random.nextLong(8_000_000_000_000L));
        Supplier<Presence.Tuple> tuple = () -> new Presence.Tuple(
                text(),
                some(() -> new Presence.Affiliation(
                        maybe(this::group), maybe(() -> new ClientId(text())), maybe(this::text), maybe(time))),
                some(() -> new Presence.FunctionalAlias(
                        maybe(this::alias), maybe(this::text), maybe(this::text), maybe(time))),
                random.nextBoolean());
        return new Presence(
                one(Presence.Kind.values()),
                uri(),
                some(tuple),
                maybe(this::text),
                maybe(() -> new Presence.GroupStatus(text(), maybe(this::user))),
                maybe(() ->
                        new Presence.AdditionalData(maybe(this::uri), maybe(this::uri), maybe(random::nextBoolean))));
    }

    SimpleFilter filter() {
        return new SimpleFilter(
                one(Presence.Kind.values()),
                maybe(this::text),
                Set.copyOf(some(() -> one(SimpleFilter.Item.values()))));
    }

    ResourceLists lists() {
        return new ResourceLists(some(this::uri));
    }

    PocSettings settings() {
        return new PocSettings(some(() -> new PocSettings.Entity(
                text(), maybe(() -> one(PocSettings.AnswerMode.values())), maybeByte(), random.nextBoolean())));
    }

    ConferenceInfo conference() {
        return new ConferenceInfo(
                group(),
                one(ConferenceInfo.State.values()),
                unsigned(),
                some(() -> new ConferenceInfo.User(
                        user(),
                        one(ConferenceInfo.State.values()),
                        maybe(() -> one(ConferenceInfo.Status.values())),
                        maybe(this::alias),
                        some(this::text))));
    }

    AffiliationCommand command() {
        return new AffiliationCommand(some(this::group), some(this::group));
    }

    FloorRequest floorRequest() {
        return new FloorRequest(
                one(FloorRequest.FloorType.values()),
                unsigned(),
                random.nextInt(256),
                user(),
                new FloorRequest.TrackInfo(random.nextBoolean(), text(), some(this::unsigned)),
                random.nextInt(65536));
    }

    Sdp sdp() {
        return Sdp.offer(SdpOrigin.of(random.nextLong(), address()), speech(), maybe(this::floor));
    }

    SpeechStream speech() {
        List<SpeechStream.Format> formats = random.ints(0, 128)
                .distinct()
                .limit(1 + random.nextInt(3))
                .mapToObj(
                        type -> new SpeechStream.Format(type, maybe(() -> "EVS/16000"), maybe(() -> "br=13.2; bw=wb")))
                .toList();
        return new SpeechStream(
                address(),
                port(),
                port(),
                one("RTP/AVP", "RTP/SAVP"),
                one(SpeechStream.Direction.values()),
                formats,
                maybeUnsigned());
    }

    FloorStream floor() {
        return new FloorStream(
                address(),
                port(),
                new FloorParameters(
                        random.nextBoolean(),
                        maybeByte(),
                        random.nextBoolean(),
                        random.nextBoolean(),
                        maybeUnsigned(),
                        maybeUnsigned(),
                        random.nextBoolean()));
    }

    OpaquePart opaque() {
        byte[] content = new byte[1 + random.nextInt(60)];
        random.nextBytes(content);
        content[content.length - 1] = one((byte) '\r', (byte) '\n', (byte) 0, (byte) '-');
        return OpaquePart.of(OpaquePart.MIKEY, content);
    }

    private String address() {
        return one("192.0.2.1", "192.0.2.2", "2001:db8::1", "radio.invalid");
    }

    private int port() {
        return 1 + random.nextInt(65535);
    }

    private long unsigned() {
        return Integer.toUnsignedLong(random.nextInt());
    }

    private OptionalInt maybeByte() {
        return random.nextBoolean() ? OptionalInt.of(random.nextInt(256)) : OptionalInt.empty();
    }

    private OptionalLong maybeUnsigned() {
        return random.nextBoolean() ? OptionalLong.of(unsigned()) : OptionalLong.empty();
    }

    /** White space around a value carries no meaning, so there is none. */
    private String text() {
        return "a" + String.join("", some(() -> AWKWARD.get(random.nextInt(AWKWARD.size())))) + "z";
    }

    private Uri uri() {
        return Uri.of(one("sip:u%d@example.org", "sip:Zürich&'%d@example.org;user=phone", "tel:+1-555-%d")
                .formatted(random.nextInt(100)));
    }

    private UserId user() {
        return new UserId(uri());
    }

    private GroupId group() {
        return new GroupId(uri());
    }

    private AliasId alias() {
        return new AliasId(uri());
    }

    @SafeVarargs
    private <T> T one(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private <T> Optional<T> maybe(Supplier<T> value) {
        return random.nextBoolean() ? Optional.of(value.get()) : Optional.empty();
    }

    private <T> List<T> some(Supplier<T> value) {
        return Stream.generate(value).limit(random.nextInt(4)).toList();
    }
}
