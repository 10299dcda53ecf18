package org.callsign.launcher.client;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.client.RefusedException;
import org.callsign.client.TrafficListener.Datagram;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.codec.Presence;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.ResourceLists;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/**
 * A message in a few words.
 *
 * @param label its method, status or type
 * @param note what matters in it; may be empty
 * @param media whether it is of the media plane
 */
public record MessageSummary(String label, String note, boolean media) {
    public static MessageSummary of(SipMessage message) {
        return message instanceof SipRequest request
                ? new MessageSummary(request.method(), words(notes(request)), false)
                : of((SipResponse) message);
    }

    private static MessageSummary of(SipResponse response) {
        return new MessageSummary(
                Integer.toString(response.status()),
                words(Stream.of(
                        Optional.of(reason(response)),
                        named("answered by ", response.info().get(McpttInfo.CALLED_PARTY_ID)))),
                false);
    }

    /** Its warnings, or else what its status means to a user; may be empty. */
    static String reason(SipResponse response) {
        String warnings = RefusedException.describe(response).substring(3).strip();
        return warnings.isEmpty() ? meaning(response.status()) : warnings;
    }

    private static String meaning(int status) {
        return switch (status) {
            case 180 -> "ringing";
            case 183 -> "in progress";
            case 401 -> "digest challenge";
            case 404 -> "not found, or not logged on";
            case 408 -> "no answer came";
            case 480 -> "unavailable";
            case 487 -> "cancelled";
            default -> "";
        };
    }

    /** Each floor control message in a datagram. Of RTP, only the packet that starts a talk burst is shown. */
    public static List<MessageSummary> of(Datagram datagram) {
        ByteBuffer bytes = datagram.bytes();
        if (datagram.floorControl()) {
            return FloorPackets.read(bytes).stream().map(MessageSummary::of).toList();
        }
        return bytes.remaining() > 1 && bytes.get(1) < 0
                ? List.of(new MessageSummary("RTP ...", "AMR-WB speech", true))
                : List.of();
    }

    private static MessageSummary of(FloorMessage message) {
        String type = message.type().name();
        return new MessageSummary(
                "Floor " + type.charAt(0)
                        + type.substring(1).toLowerCase(Locale.ROOT).replace('_', ' '),
                words(Stream.of(
                        named("by ", message.get(FloorField.GRANTED_PARTY).flatMap(Uri::parse)),
                        named("as ", message.get(FloorField.FUNCTIONAL_ALIAS).flatMap(Uri::parse)),
                        message.get(FloorField.DURATION).map(seconds -> "for " + seconds + " s"),
                        message.get(FloorField.CAUSE).map(cause -> "cause " + cause.code()))),
                true);
    }

    private static Stream<Optional<String>> notes(SipRequest request) {
        McpttInfo info = request.info();
        boolean aliases = info.get(McpttInfo.REQUEST_TYPE).equals(Optional.of(McpttInfo.ALIAS_STATUS_DETERMINATION));
        return Stream.of(
                Optional.of("with digest")
                        .filter(text -> request.is("REGISTER")
                                && request.headers().text("Authorization").isPresent()),
                Optional.of(
                                request.event().equals("presence")
                                        ? aliases ? "own aliases" : "own groups"
                                        : request.event())
                        .filter(text ->
                                request.is("SUBSCRIBE") && !request.body().isEmpty()),
                request.part(PocSettings.class).map(settings -> "service settings"),
                request.part(Presence.class).map(MessageSummary::entries),
                request.part(ConferenceInfo.class).map(roster -> word(roster.state()) + " roster"),
                info.get(McpttInfo.SESSION_TYPE).map(MessageSummary::word),
                named("from ", info.get(McpttInfo.CALLING_USER_ID).map(UserId::uri)),
                request.part(ResourceLists.class)
                        .filter(list -> !info.has(McpttInfo.CALLING_USER_ID))
                        .map(list ->
                                list.entries().stream().map(ShortNames::brief).collect(joining(", ", "to ", ""))),
                named("to ", info.get(McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI).map(AliasId::uri)),
                info.get(McpttInfo.RELEASE_REASON).map(ReleaseReason::text),
                Optional.of("(Expires: 0)").filter(text -> request.expires().equals(OptionalLong.of(0))));
    }

    private static String entries(Presence presence) {
        String entries = Stream.concat(
                        presence.affiliations().stream()
                                .map(entry ->
                                        words(Stream.of(named("", entry.group().map(GroupId::uri)), entry.status()))),
                        presence.aliases().stream()
                                .map(entry ->
                                        words(Stream.of(named("", entry.id().map(AliasId::uri)), entry.status()))))
                .collect(joining(", "));
        return (presence.kind() == Presence.Kind.ALIAS ? "aliases: " : "groups: ")
                + (entries.isEmpty() ? "none" : entries);
    }

    static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Optional<String> named(String prefix, Optional<Uri> uri) {
        return uri.map(value -> prefix + ShortNames.brief(value));
    }

    private static String words(Stream<Optional<String>> words) {
        return words.flatMap(Optional::stream).filter(word -> !word.isEmpty()).collect(joining(" "));
    }
}
