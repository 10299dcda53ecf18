package org.callsign.media.internal.plane;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.FloorParty;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.media.internal.floor.FloorRequestRank;
import org.callsign.media.internal.floor.TalkerIdentity;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.TrackInfo;
import org.callsign.ports.media.Participant;

/**
 * Limits a floor request to what its sender may have. A client's urgency, priority and alias count only as far as
 * signalling supports them. A non-controlling function has checked its own members, so its requests count up to the
 * call's urgency.
 */
final class FloorRequestAuthoriser {
    private static final UserId ANONYMOUS = UserId.of("sip:anonymous@anonymous.invalid");

    private final CallMediaPlane call;
    private final RandomGenerator random;

    FloorRequestAuthoriser(CallMediaPlane call, RandomGenerator random) {
        this.call = call;
        this.random = random;
    }

    /** A client is identified by its leg alone; any Track Info that it sends is ignored. */
    static FloorParty party(ConnectedLeg member, FloorMessage message) {
        return new FloorParty(member.id(), member.isClient() ? Optional.empty() : message.get(FloorField.TRACK_INFO));
    }

    boolean mayTalk(ConnectedLeg member) {
        return !member.negotiated().participant().receiveOnly()
                && (!call.setup().broadcast() || member.negotiated().originator());
    }

    FloorRequestEntry explicit(ConnectedLeg member, FloorMessage request) {
        int priority = request.get(FloorField.PRIORITY).orElse(0);
        Optional<AliasId> alias = alias(request);
        if (member.isClient()) {
            return ofLeg(member, Basis.EXPLICIT, priority, alias);
        }
        TalkerIdentity identity = new TalkerIdentity(user(request, FloorField.USER_ID), alias, false, random.nextInt());
        FloorRequestRank rank = rank(
                member,
                FloorMessageFactory.urgencyOf(request.get(FloorField.INDICATOR).orElse(0)),
                priority);
        return entry(member, party(member, request), Basis.EXPLICIT, rank, identity);
    }

    FloorRequestEntry implicit(ConnectedLeg member, Basis basis) {
        return ofLeg(
                member,
                basis,
                member.negotiated().maxPriority(),
                member.negotiated().participant().alias());
    }

    /** The talker that a non-controlling function names in its INFO. */
    FloorRequestEntry reported(ConnectedLeg member, FloorRequest report) {
        List<Integer> references =
                report.trackInfo().references().stream().map(Long::intValue).toList();
        Optional<TrackInfo> track = references.isEmpty()
                ? Optional.empty()
                : Optional.of(new TrackInfo(
                        report.trackInfo().queueing(), report.trackInfo().participantType(), references));
        TalkerIdentity identity = new TalkerIdentity(
                Optional.of(report.user()).filter(user -> !user.equals(ANONYMOUS)), Optional.empty(), false, (int)
                        report.ssrc());
        FloorRequestRank rank =
                rank(member, FloorMessageFactory.urgencyOf(report.indicator()), Math.max(0, report.priority()));
        return entry(member, new FloorParty(member.id(), track), Basis.TALKING, rank, identity);
    }

    /** The body of that INFO. */
    FloorRequest report(FloorRequestEntry talker, TrackInfo track) {
        TalkerIdentity identity = talker.identity();
        List<Long> references =
                track.references().stream().map(Integer::toUnsignedLong).toList();
        return new FloorRequest(
                FloorRequest.FloorType.GENERAL,
                Integer.toUnsignedLong(identity.ssrc()),
                talker.rank().priority(),
                identity.user().filter(user -> !identity.anonymous()).orElse(ANONYMOUS),
                new FloorRequest.TrackInfo(track.queueing(), track.participantType(), references),
                call.messages().at(talker.rank().urgency()).indicator());
    }

    static Optional<UserId> user(FloorMessage message, FloorField<String> field) {
        return message.get(field).flatMap(Uri::parse).map(UserId::new);
    }

    static Optional<AliasId> alias(FloorMessage message) {
        return message.get(FloorField.FUNCTIONAL_ALIAS).flatMap(Uri::parse).map(AliasId::new);
    }

    /** The alias is shown as the site spells it, not as the client does. */
    private FloorRequestEntry ofLeg(ConnectedLeg member, Basis basis, int priority, Optional<AliasId> alias) {
        Participant who = member.negotiated().participant();
        Optional<AliasId> active = alias.flatMap(
                named -> who.aliases().stream().filter(named::equals).findFirst());
        TalkerIdentity identity = new TalkerIdentity(who.user(), active, who.anonymous(), member.ssrcToAnnounce());
        return entry(
                member,
                new FloorParty(member.id(), Optional.empty()),
                basis,
                rank(member, who.urgency(), priority),
                identity);
    }

    private FloorRequestRank rank(ConnectedLeg member, Urgency urgency, int priority) {
        return new FloorRequestRank(
                        urgency, Math.min(priority, member.negotiated().maxPriority()))
                .atMost(call.messages().urgency());
    }

    private FloorRequestEntry entry(
            ConnectedLeg member, FloorParty party, Basis basis, FloorRequestRank rank, TalkerIdentity identity) {
        boolean queueing = party.track()
                .map(TrackInfo::queueing)
                .orElse(member.negotiated().queueing());
        return new FloorRequestEntry(
                party, basis, rank, queueing, identity, call.worker().now());
    }
}
