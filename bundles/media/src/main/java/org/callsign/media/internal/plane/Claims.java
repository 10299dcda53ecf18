package org.callsign.media.internal.plane;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.Claim;
import org.callsign.media.internal.floor.Claim.Basis;
import org.callsign.media.internal.floor.Party;
import org.callsign.media.internal.floor.Rank;
import org.callsign.media.internal.floor.Speaker;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.TrackInfo;
import org.callsign.ports.media.Participant;

/**
 * Turns what participants ask for into what they may have. A client is believed only as far as signalling supports it;
 * a non-controlling function has vetted its members, up to the call's own urgency.
 */
final class Claims {
    private static final UserId ANONYMOUS = UserId.of("sip:anonymous@anonymous.invalid");

    private final CallPlane call;
    private final RandomGenerator random;

    Claims(CallPlane call, RandomGenerator random) {
        this.call = call;
        this.random = random;
    }

    /** A client is its leg, whatever Track Info it sends. */
    static Party party(Member member, FloorMessage message) {
        return new Party(member.id(), member.isClient() ? Optional.empty() : message.get(Field.TRACK_INFO));
    }

    boolean mayTalk(Member member) {
        return !member.terms().participant().receiveOnly()
                && (!call.setup().broadcast() || member.terms().originator());
    }

    Claim explicit(Member member, FloorMessage request) {
        int priority = request.get(Field.PRIORITY).orElse(0);
        Optional<AliasId> alias = alias(request);
        if (member.isClient()) {
            return own(member, Basis.EXPLICIT, priority, alias);
        }
        Speaker speaker = new Speaker(user(request, Field.USER_ID), alias, false, random.nextInt());
        Rank rank = rank(member, Messages.urgencyOf(request.get(Field.INDICATOR).orElse(0)), priority);
        return claim(member, party(member, request), Basis.EXPLICIT, rank, speaker);
    }

    Claim implicit(Member member, Basis basis) {
        return own(
                member,
                basis,
                member.terms().ceiling(),
                member.terms().participant().alias());
    }

    /** The talker that a non-controlling function names in its INFO. */
    Claim reported(Member member, FloorRequest report) {
        List<Integer> references =
                report.trackInfo().references().stream().map(Long::intValue).toList();
        Optional<TrackInfo> track = references.isEmpty()
                ? Optional.empty()
                : Optional.of(new TrackInfo(
                        report.trackInfo().queueing(), report.trackInfo().participantType(), references));
        Speaker speaker = new Speaker(
                Optional.of(report.user()).filter(user -> !user.equals(ANONYMOUS)), Optional.empty(), false, (int)
                        report.ssrc());
        Rank rank = rank(member, Messages.urgencyOf(report.indicator()), Math.max(0, report.priority()));
        return claim(member, new Party(member.id(), track), Basis.TALKING, rank, speaker);
    }

    /** The body of that INFO. */
    FloorRequest report(Claim talker, TrackInfo track) {
        Speaker speaker = talker.speaker();
        List<Long> references =
                track.references().stream().map(Integer::toUnsignedLong).toList();
        return new FloorRequest(
                FloorRequest.FloorType.GENERAL,
                Integer.toUnsignedLong(speaker.ssrc()),
                talker.rank().priority(),
                speaker.user().filter(user -> !speaker.anonymous()).orElse(ANONYMOUS),
                new FloorRequest.TrackInfo(track.queueing(), track.participantType(), references),
                call.messages().at(talker.rank().urgency()).indicator());
    }

    static Optional<UserId> user(FloorMessage message, Field<String> field) {
        return message.get(field).flatMap(Uri::parse).map(UserId::new);
    }

    static Optional<AliasId> alias(FloorMessage message) {
        return message.get(Field.FUNCTIONAL_ALIAS).flatMap(Uri::parse).map(AliasId::new);
    }

    /** The alias is shown as the site spells it, not as the client does. */
    private Claim own(Member member, Basis basis, int priority, Optional<AliasId> alias) {
        Participant who = member.terms().participant();
        Optional<AliasId> active = alias.flatMap(
                named -> who.aliases().stream().filter(named::equals).findFirst());
        Speaker speaker = new Speaker(who.user(), active, who.anonymous(), member.ssrcToAnnounce());
        return claim(
                member,
                new Party(member.id(), Optional.empty()),
                basis,
                rank(member, who.urgency(), priority),
                speaker);
    }

    private Rank rank(Member member, Urgency urgency, int priority) {
        return new Rank(urgency, Math.min(priority, member.terms().ceiling()))
                .atMost(call.messages().urgency());
    }

    private Claim claim(Member member, Party party, Basis basis, Rank rank, Speaker speaker) {
        boolean queueing =
                party.track().map(TrackInfo::queueing).orElse(member.terms().queueing());
        return new Claim(party, basis, rank, queueing, speaker, call.worker().now());
    }
}
