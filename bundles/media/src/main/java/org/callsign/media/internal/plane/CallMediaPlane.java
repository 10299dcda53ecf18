package org.callsign.media.internal.plane;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.callsign.api.Urgency;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.FloorRequestEntry;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.media.internal.floor.FloorState;
import org.callsign.media.internal.floor.TalkerIdentity;
import org.callsign.media.internal.net.MediaWorker;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Talker;

/** One call's media. It executes the call's {@link MediaCommand}s, on its worker. */
final class CallMediaPlane {
    private final int number;
    private final FloorSetup setup;
    private final MediaWorker worker;
    private final DatagramCounters counters;
    private final Consumer<MediaReport> reports;
    private final Map<Integer, ConnectedLeg> members = new HashMap<>();
    private final MediaDistributor distributor;
    private final FloorRequestAuthoriser authoriser;
    private FloorMessageFactory messages;
    private FloorControl control;
    private boolean fullDuplex;
    private Optional<Talker> talker = Optional.empty();

    CallMediaPlane(
            int number,
            FloorSetup setup,
            MediaWorker worker,
            DatagramCounters counters,
            Consumer<MediaReport> reports,
            long seed) {
        this.number = number;
        this.setup = setup;
        this.worker = worker;
        this.counters = counters;
        this.reports = reports;
        distributor = new MediaDistributor(counters);
        authoriser = new FloorRequestAuthoriser(this, new SplittableRandom(seed));
        messages = new FloorMessageFactory(Urgency.NORMAL, setup.broadcast(), setup.temporary());
        control = new FloorServer(this, FloorState.INITIAL);
    }

    void fullDuplex() {
        fullDuplex = true;
        control = (from, packet) -> distributor.toAll(from, packet, from, null);
    }

    void start() {
        control.start();
    }

    void join(
            int id,
            LegFlows flows,
            NegotiatedMedia negotiated,
            Optional<Basis> implicitRequest,
            Optional<FloorRequest> reported) {
        ConnectedLeg member = new ConnectedLeg(id, flows, negotiated, this);
        member.agree(negotiated);
        members.put(id, member);
        distributor.members().add(member);
        listen(member);
        if (negotiated.participant().role() == Participant.Role.CONTROLLING) {
            messages = new FloorMessageFactory(messages.urgency(), setup.broadcast(), true);
            NonControllingFloorControl merged = new NonControllingFloorControl(this, member);
            reports.accept(new MediaReport.CallEvent(number, new MediaEvent.Merged(merged.takeOver(control.stop()))));
            control = merged;
        } else {
            control.joined(
                    member,
                    reported.map(report -> authoriser.reported(member, report))
                            .or(() -> implicitRequest.map(basis -> authoriser.implicit(member, basis))));
        }
    }

    void update(int id, NegotiatedMedia negotiated) {
        member(id).agree(negotiated);
    }

    void move(int id, LegFlows flows) {
        member(id).moveTo(flows);
        listen(member(id));
    }

    private void listen(ConnectedLeg member) {
        member.flows()
                .listen(
                        member.whilePresent(packet -> rtp(member, packet)),
                        member.whilePresent(packet -> rtcp(member, packet)),
                        member.whilePresent(packet -> floor(member, packet)));
    }

    void preempt(int id) {
        control.request(member(id), authoriser.implicit(member(id), Basis.UPGRADE));
    }

    void urgency(Urgency urgency) {
        boolean lower = urgency.compareTo(messages.urgency()) < 0;
        messages = messages.at(urgency);
        if (lower) {
            control.urgencyLowered(urgency);
        }
    }

    void leave(int id) {
        ConnectedLeg member = member(id);
        members.remove(id);
        distributor.remove(member);
        if (member.negotiated().participant().role() == Participant.Role.CONTROLLING) {
            split();
        } else {
            control.left(member);
        }
        member.stop();
    }

    void close() {
        control.stop();
        members.values().forEach(ConnectedLeg::stop);
    }

    /** TS 24.380 6.3.2.3: the passive queue becomes the active one, and a talker keeps the floor. */
    private void split() {
        FloorControl.Handover floor = control.stop();
        messages = new FloorMessageFactory(messages.urgency(), setup.broadcast(), false);
        control = new FloorServer(
                this,
                FloorState.initialising(Stream.concat(floor.talker().stream(), floor.queue().stream())
                        .toList()));
        control.start();
    }

    private void rtp(ConnectedLeg from, ByteBuffer packet) {
        if (!from.negotiated().audio().sending()) {
            counters.drop();
        } else if (Rtp.hasPayload(packet, from.negotiated().audio().encrypted())) {
            control.media(from, packet);
        }
    }

    private void rtcp(ConnectedLeg from, ByteBuffer packet) {
        if (fullDuplex) {
            distributor.rtcpToOthers(from, packet);
        } else {
            distributor.rtcp(from, packet);
        }
    }

    private void floor(ConnectedLeg from, ByteBuffer datagram) {
        List<FloorMessage> received = from.negotiated().floorControl() ? FloorPackets.read(datagram) : List.of();
        if (received.isEmpty()) {
            counters.drop();
        }
        received.forEach(message -> control.message(from, message));
    }

    /** Unicast Media Flow Control concerns only the client that sends it, whichever function it is attached to. */
    static void flowControl(ConnectedLeg from, FloorMessage message) {
        if (from.isClient()) {
            message.get(FloorField.MEDIA_FLOW).ifPresent(bits -> from.pause((bits & FloorCodes.FLOW_RESUME) == 0));
        }
    }

    void talking(Optional<Talker> now) {
        if (!now.equals(talker)) {
            talker = now;
            reports.accept(new MediaReport.TalkerChanged(number, now));
        }
    }

    static Talker talkerOf(FloorRequestEntry request) {
        TalkerIdentity identity = request.identity();
        return new Talker(identity.user(), identity.alias());
    }

    void inactive() {
        reports.accept(new MediaReport.CallEvent(number, new MediaEvent.Inactive()));
    }

    ConnectedLeg member(int id) {
        return requireNonNull(members.get(id));
    }

    Optional<ConnectedLeg> find(int id) {
        return Optional.ofNullable(members.get(id));
    }

    List<ConnectedLeg> members() {
        return distributor.members();
    }

    FloorSetup setup() {
        return setup;
    }

    MediaWorker worker() {
        return worker;
    }

    MediaDistributor distributor() {
        return distributor;
    }

    FloorRequestAuthoriser authoriser() {
        return authoriser;
    }

    FloorMessageFactory messages() {
        return messages;
    }
}
