package org.callsign.media.internal;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.api.Urgency;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Reply;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.media.internal.plane.FloorSetup;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.MediaReport;
import org.callsign.media.internal.sdp.FloorNegotiation;
import org.callsign.media.internal.sdp.LocalSdp;
import org.callsign.media.internal.sdp.SpeechFormat;
import org.callsign.media.internal.sdp.SpeechLimits;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Participant.Role;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredLeg;
import org.callsign.ports.media.Talker;
import org.callsign.site.GroupSettings;

/** A call, as the loop sees it: its format, its legs, and when its floor starts. */
final class MediaSessionHandle implements MediaSession {
    private final MediaEngineContext context;
    private final int number;
    private final CallSettings settings;
    private final FloorNegotiation negotiation;
    private final Reply<MediaEvent> events;
    private final Set<MediaLegHandle> legs = new LinkedHashSet<>();
    private final Set<Integer> ssrcs = new HashSet<>();

    /** None before the first description. Several only while a private call's callee has yet to choose. */
    private List<SpeechFormat> candidates = List.of();

    private Optional<MediaLegHandle> originator = Optional.empty();
    private Optional<MediaLegHandle> upstream = Optional.empty();
    private Urgency urgency = Urgency.NORMAL;
    private int nextId;
    private boolean opened;
    private boolean floorControlled = true;
    private boolean ready;
    private boolean started;
    private volatile boolean closed;
    private volatile Optional<Talker> talker = Optional.empty();

    MediaSessionHandle(MediaEngineContext context, int number, CallSettings settings, Reply<MediaEvent> events) {
        this.context = context;
        this.number = number;
        this.events = events;
        this.settings = settings;
        negotiation = FloorNegotiation.of(settings);
        post(new MediaCommand.Open(
                number, FloorSetup.of(settings), context.random().nextLong()));
        nextId = context.random().nextInt();
        ready = !settings.temporary();
    }

    @Override
    public NegotiationOutcome<MediaLeg> answer(Participant participant, RemoteSdp offer) {
        Optional<SpeechFormat> agreed = formatFor(offer.sdp())
                .filter(found -> found.admits(found.modesIn(offer.sdp())) || waivesModes(participant));
        if (agreed.isEmpty()) {
            return NegotiationOutcomes.noCodec();
        }
        boolean first = !opened;
        OptionalLong ssrc = offer.sdp().speech().orElseThrow().ssrc();
        return add(participant, first, () -> take(participant), ssrc, leg -> {
            settle(agreed.get().limitedBy(offer.sdp()), offer.sdp().floor().isPresent());
            if (first && settings.group().isEmpty()) {
                candidates = agreed.get().variants();
            }
            // TS 24.380 14.3.5: no implicit floor request from someone who joins a chat call, or a call that is
            // running.
            leg.answerFirst(offer, first && settings.type() != CallType.CHAT);
        });
    }

    @Override
    public NegotiationOutcome<MediaLeg> offer(Participant participant) {
        return add(participant, false, () -> take(participant), OptionalLong.empty(), MediaLegHandle::offerFirst);
    }

    @Override
    public NegotiationOutcome<MediaLeg> reopen(StoredLeg stored) {
        Optional<Sdp> ours = LocalSdp.ours(stored.sdp());
        Optional<RemoteSdp> theirs = LocalSdp.theirs(stored.sdp());
        // Our own description names the codec, even if the group has stopped preferring it.
        Optional<SpeechFormat> agreed = ours.flatMap(sdp ->
                        theirs.flatMap(remote -> format().or(() -> SpeechFormat.agreed(sdp, remote.sdp()))))
                .filter(found -> found.in(ours.get()).isPresent()
                        && found.in(theirs.get().sdp()).isPresent());
        if (agreed.isEmpty()) {
            return NegotiationOutcomes.noCodec();
        }
        Supplier<Optional<LegPorts>> ports =
                () -> context.pool().retake(ours.get().speech().orElseThrow().port());
        return add(stored.participant(), stored.originator(), ports, OptionalLong.of(stored.ssrc()), leg -> {
            settle(
                    agreed.get().limitedBy(ours.get()).limitedBy(theirs.get().sdp()),
                    ours.get().floor().isPresent());
            ready = true;
            leg.restore(ours.get(), theirs.get(), stored.priorityLimit());
        });
    }

    @Override
    public void ready() {
        ready = true;
        startWhenDue();
    }

    @Override
    public void urgency(Urgency value) {
        if (value != urgency) {
            urgency = value;
            post(new MediaCommand.ChangeUrgency(number, value));
            legs.forEach(leg -> leg.lowerTo(value));
        }
    }

    @Override
    public boolean floorControlled() {
        return floorControlled;
    }

    @Override
    public Optional<Talker> talker() {
        return closed ? Optional.empty() : talker;
    }

    @Override
    public void close() {
        post(new MediaCommand.Close(number));
        context.sessions().remove(number);
        closed = true;
        List.copyOf(legs).forEach(MediaLegHandle::close);
    }

    /** The call's format, if the SDP has it. If the call has no format yet, the one that this SDP would give it. */
    Optional<SpeechFormat> formatFor(Sdp sdp) {
        if (!candidates.isEmpty()) {
            return candidates.stream()
                    .filter(candidate -> candidate.isCarriedBy(sdp))
                    .min(Comparator.comparing((SpeechFormat candidate) -> !candidate.admits(candidate.modesIn(sdp)))
                            .thenComparing(candidate -> !candidate.keepsItsNumberIn(sdp)));
        }
        return SpeechFormat.choose(
                        sdp,
                        settings.group()
                                .map(GroupSettings::preferredVoiceEncodings)
                                .orElse(List.of()))
                .filter(chosen -> chosen.encrypted() || !demandsProtection());
    }

    /**
     * Whether a leg is taken even if it shares no mode with the call. Another function always is, because it serves a
     * whole group.
     */
    boolean waivesModes(Participant participant) {
        return participant.urgency() != Urgency.NORMAL
                || urgency != Urgency.NORMAL
                || participant.role() != Role.CLIENT;
    }

    boolean demandsProtection() {
        return settings.group().map(GroupSettings::protectMedia).orElse(false);
    }

    /**
     * Takes the format that a description has, and its limits. Only a private call can be without floor control, and
     * only if its first description has none.
     */
    void settle(SpeechFormat limited, boolean floorOffered) {
        List<SpeechFormat> before = candidates;
        candidates = List.of(limited);
        if (before.isEmpty()) {
            floorControlled = floorOffered || settings.group().isPresent();
            if (!floorControlled) {
                post(new MediaCommand.FullDuplex(number));
            }
        } else if (before.size() > 1 || !limited.limits().equals(before.get(0).limits())) {
            legs.forEach(MediaLegHandle::formatChanged);
        }
    }

    /** The caller is answered, so no callee can choose another format. */
    void fixFormat() {
        if (candidates.size() > 1) {
            candidates = List.of(candidates.get(0));
        }
    }

    /** Whether the floor is this session's to grant, and someone besides the originator would listen. */
    boolean grantsAtStart() {
        return !settings.temporary()
                && upstream.isEmpty()
                && legs.stream().filter(MediaLegHandle::connected).limit(2).count() == 2;
    }

    /** In a private call the keys are the two parties' own, so the callee's go into our answer to the caller. */
    void answered(Sdp answer) {
        if (settings.group().isEmpty() && format().orElseThrow().encrypted()) {
            originator.ifPresent(leg -> leg.passKeys(answer));
        }
    }

    void raiseTo(Urgency value) {
        if (value.compareTo(urgency) > 0) {
            urgency(value);
        }
    }

    /**
     * Whether the floor starts now; true only once. It waits for the originator, for an upstream leg that may take it
     * over, and for {@link #ready()}.
     */
    boolean floorStarts() {
        boolean due = !started
                && ready
                && Stream.concat(originator.stream(), upstream.stream()).allMatch(MediaLegHandle::connected);
        started = started || due;
        return due;
    }

    private void startWhenDue() {
        if (floorStarts()) {
            post(new MediaCommand.StartFloor(number));
        }
    }

    void remove(MediaLegHandle leg, int ssrc) {
        legs.remove(leg);
        ssrcs.remove(ssrc);
        originator = originator.filter(other -> !other.equals(leg));
        upstream = upstream.filter(other -> !other.equals(leg));
        if (leg.modes() != SpeechLimits.ANY_MODE && !closed && settings.group().isPresent()) {
            recomputeModes();
        }
        startWhenDue();
    }

    private void recomputeModes() {
        int modes = SpeechLimits.ANY_MODE;
        for (MediaLegHandle leg : legs) {
            modes = SpeechLimits.narrow(modes, leg.modes());
        }
        settle(format().orElseThrow().withModes(modes), floorControlled);
    }

    /** Sends the plane a command, unless the call is over. */
    void post(MediaCommand command) {
        if (!closed) {
            context.plane().send(command);
        }
    }

    Optional<SpeechFormat> format() {
        return candidates.isEmpty() ? Optional.empty() : Optional.of(candidates.get(0));
    }

    List<SpeechFormat> candidates() {
        return candidates;
    }

    FloorNegotiation negotiation() {
        return negotiation;
    }

    MediaEngineContext context() {
        return context;
    }

    int number() {
        return number;
    }

    /** On one of the plane's threads. */
    void reported(MediaReport report) {
        if (report instanceof MediaReport.TalkerChanged talking) {
            talker = talking.talker();
        } else if (report instanceof MediaReport.CallEvent happened) {
            events.send(happened.event());
        }
    }

    private Optional<LegPorts> take(Participant participant) {
        return context.pool().take(urgency == Urgency.EMERGENCY || participant.urgency() == Urgency.EMERGENCY);
    }

    private NegotiationOutcome<MediaLeg> add(
            Participant participant,
            boolean originates,
            Supplier<Optional<LegPorts>> source,
            OptionalLong wantedSsrc,
            Consumer<MediaLegHandle> negotiate) {
        boolean isUpstream = participant.role() == Role.CONTROLLING;
        if (closed || (isUpstream && (upstream.isPresent() || settings.group().isEmpty()))) {
            throw new IllegalStateException(
                    closed ? "the session is closed" : "only a group call has an upstream leg, and only one");
        }
        Optional<LegPorts> ports = source.get();
        if (ports.isEmpty()) {
            return NegotiationOutcomes.noPorts();
        }
        int ssrc = (int) wantedSsrc.orElseGet(context.random()::nextLong);
        while (!ssrcs.add(ssrc)) {
            ssrc = context.random().nextInt();
        }
        MediaLegHandle leg = new MediaLegHandle(this, nextId++, ports.get(), participant, originates, ssrc);
        legs.add(leg);
        opened = true;
        originator = originates ? Optional.of(leg) : originator;
        upstream = isUpstream ? Optional.of(leg) : upstream;
        raiseTo(participant.urgency());
        negotiate.accept(leg);
        return NegotiationOutcomes.accepted(leg);
    }
}
