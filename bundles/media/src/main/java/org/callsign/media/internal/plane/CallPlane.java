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
import org.callsign.media.internal.floor.Claim;
import org.callsign.media.internal.floor.Claim.Basis;
import org.callsign.media.internal.floor.Floor;
import org.callsign.media.internal.floor.Speaker;
import org.callsign.media.internal.net.Worker;
import org.callsign.media.packet.Codes;
import org.callsign.media.packet.Field;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorPackets;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Talker;

/** One call's media. It carries out the call's {@link Order}s, on its worker. */
final class CallPlane {
    private final int number;
    private final FloorSetup setup;
    private final Worker worker;
    private final Traffic traffic;
    private final Consumer<Report> reports;
    private final Map<Integer, Member> members = new HashMap<>();
    private final Distributor distributor;
    private final Claims claims;
    private Messages messages;
    private FloorControl control;
    private boolean fullDuplex;
    private Optional<Talker> talker = Optional.empty();

    CallPlane(int number, FloorSetup setup, Worker worker, Traffic traffic, Consumer<Report> reports, long seed) {
        this.number = number;
        this.setup = setup;
        this.worker = worker;
        this.traffic = traffic;
        this.reports = reports;
        distributor = new Distributor(traffic);
        claims = new Claims(this, new SplittableRandom(seed));
        messages = new Messages(Urgency.NORMAL, setup.broadcast(), setup.temporary());
        control = new FloorServer(this, Floor.INITIAL);
    }

    void fullDuplex() {
        fullDuplex = true;
        control = (from, packet) -> distributor.toAll(from, packet, from, null);
    }

    void start() {
        control.start();
    }

    void join(int id, Link link, Terms terms, Optional<Basis> implicitRequest, Optional<FloorRequest> reported) {
        Member member = new Member(id, link, terms, this);
        member.agree(terms);
        members.put(id, member);
        distributor.members().add(member);
        listen(member);
        if (terms.participant().role() == Participant.Role.CONTROLLING) {
            messages = new Messages(messages.urgency(), setup.broadcast(), true);
            NonControlling merged = new NonControlling(this, member);
            reports.accept(new Report.Happened(number, new MediaEvent.Merged(merged.takeOver(control.stop()))));
            control = merged;
        } else {
            control.joined(
                    member,
                    reported.map(report -> claims.reported(member, report))
                            .or(() -> implicitRequest.map(basis -> claims.implicit(member, basis))));
        }
    }

    void update(int id, Terms terms) {
        member(id).agree(terms);
    }

    void move(int id, Link link) {
        member(id).moveTo(link);
        listen(member(id));
    }

    private void listen(Member member) {
        member.link()
                .listen(
                        member.whilePresent(packet -> rtp(member, packet)),
                        member.whilePresent(packet -> rtcp(member, packet)),
                        member.whilePresent(packet -> floor(member, packet)));
    }

    void preempt(int id) {
        control.request(member(id), claims.implicit(member(id), Basis.UPGRADE));
    }

    void urgency(Urgency urgency) {
        boolean lower = urgency.compareTo(messages.urgency()) < 0;
        messages = messages.at(urgency);
        if (lower) {
            control.lowered(urgency);
        }
    }

    void leave(int id) {
        Member member = member(id);
        members.remove(id);
        distributor.remove(member);
        if (member.terms().participant().role() == Participant.Role.CONTROLLING) {
            split();
        } else {
            control.left(member);
        }
        member.stop();
    }

    void close() {
        control.stop();
        members.values().forEach(Member::stop);
    }

    /** 6.3.2.3: the passive queue becomes the active one, and a talker keeps the floor. */
    private void split() {
        FloorControl.Handover floor = control.stop();
        messages = new Messages(messages.urgency(), setup.broadcast(), false);
        control = new FloorServer(
                this,
                Floor.initialising(Stream.concat(floor.talker().stream(), floor.queue().stream())
                        .toList()));
        control.start();
    }

    private void rtp(Member from, ByteBuffer packet) {
        if (!from.terms().audio().sending()) {
            traffic.drop();
        } else if (Rtp.hasPayload(packet, from.terms().audio().encrypted())) {
            control.media(from, packet);
        }
    }

    private void rtcp(Member from, ByteBuffer packet) {
        if (fullDuplex) {
            distributor.rtcpToOthers(from, packet);
        } else {
            distributor.rtcp(from, packet);
        }
    }

    private void floor(Member from, ByteBuffer datagram) {
        List<FloorMessage> received = from.terms().floorControl() ? FloorPackets.read(datagram) : List.of();
        if (received.isEmpty()) {
            traffic.drop();
        }
        received.forEach(message -> control.message(from, message));
    }

    /** Unicast Media Flow Control is a client's own affair, whichever function it is attached to. */
    static void flowControl(Member from, FloorMessage message) {
        if (from.isClient()) {
            message.get(Field.MEDIA_FLOW).ifPresent(bits -> from.pause((bits & Codes.FLOW_RESUME) == 0));
        }
    }

    void talking(Optional<Talker> now) {
        if (!now.equals(talker)) {
            talker = now;
            reports.accept(new Report.Talking(number, now));
        }
    }

    static Talker talkerOf(Claim claim) {
        Speaker speaker = claim.speaker();
        return new Talker(speaker.user(), speaker.alias());
    }

    void inactive() {
        reports.accept(new Report.Happened(number, new MediaEvent.Inactive()));
    }

    Member member(int id) {
        return requireNonNull(members.get(id));
    }

    Optional<Member> find(int id) {
        return Optional.ofNullable(members.get(id));
    }

    List<Member> members() {
        return distributor.members();
    }

    FloorSetup setup() {
        return setup;
    }

    Worker worker() {
        return worker;
    }

    Distributor distributor() {
        return distributor;
    }

    Claims claims() {
        return claims;
    }

    Messages messages() {
        return messages;
    }
}
