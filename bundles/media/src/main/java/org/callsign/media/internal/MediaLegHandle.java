package org.callsign.media.internal;

import java.util.Collection;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.Sdp;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.NegotiatedMedia;
import org.callsign.media.internal.sdp.LocalSdp;
import org.callsign.media.internal.sdp.SpeechFormat;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredLeg;

/** A leg, as the loop sees it. Each change of what was negotiated goes to the plane as a command. */
final class MediaLegHandle implements MediaLeg {
    private final MediaSessionHandle session;
    private final int id;
    private final boolean originator;
    private final int ssrc;
    private final OfferAnswer dialog;
    private LegPorts ports;
    private Participant participant;
    private Runnable onOutdated = () -> {};
    private Runnable onNoPorts = () -> {};

    /** Our description is the answer to an INVITE, and has yet to be sent. */
    private boolean answerPending;

    private boolean implicitRequest;
    private boolean connected;
    private boolean portsLost;
    private boolean withoutPorts;
    private boolean closed;

    MediaLegHandle(
            MediaSessionHandle session, int id, LegPorts ports, Participant participant, boolean originator, int ssrc) {
        this.session = session;
        this.id = id;
        this.ports = ports;
        this.participant = participant;
        this.originator = originator;
        this.ssrc = ssrc;
        dialog = new OfferAnswer(session, ports, ssrc);
        watchPorts();
    }

    void answerFirst(RemoteSdp offer, boolean mayRequest) {
        implicitRequest = mayRequest && asksForFloor(offer);
        dialog.acceptedModes(session.format().orElseThrow().modesIn(offer.sdp()));
        dialog.answer(offer, participant, implicitRequest);
        // A function may be answered long before it is connected.
        answerPending = participant.role() == Participant.Role.CLIENT;
    }

    void offerFirst() {
        dialog.offer(participant);
    }

    void restore(Sdp ours, RemoteSdp theirs, int priorityLimit) {
        dialog.restore(ours, theirs, priorityLimit);
        connect();
    }

    @Override
    public Sdp sdp() {
        return dialog.ours();
    }

    @Override
    public boolean accept(RemoteSdp answer) {
        Optional<SpeechFormat> format =
                session.formatFor(answer.sdp()).filter(found -> found.in(sdp()).isPresent());
        if (closed || format.isEmpty()) {
            return false;
        }
        int modes = dialog.modesAfterAnswer(format.get(), answer.sdp());
        if (modes != dialog.modes() && !format.get().admits(modes) && !session.waivesModes(participant)) {
            return false;
        }
        dialog.acceptedModes(modes);
        dialog.accept(answer);
        session.settle(format.get().limitedBy(answer.sdp(), modes), true);
        session.answered(answer.sdp());
        update();
        tellIfOutdated();
        return true;
    }

    @Override
    public void connect() {
        join(Optional.empty());
    }

    @Override
    public void connect(FloorRequest talker) {
        join(Optional.of(talker));
    }

    @Override
    public NegotiationOutcome<Sdp> answer(RemoteSdp offer) {
        return upgrade(offer, Urgency.NORMAL);
    }

    @Override
    public NegotiationOutcome<Sdp> upgrade(RemoteSdp offer, Urgency urgency) {
        Optional<SpeechFormat> format = session.format().filter(settled -> settled.isCarriedBy(offer.sdp()));
        if (closed || format.isEmpty()) {
            return NegotiationOutcomes.noCodec();
        }
        boolean sameModes = dialog.repeatsModes(format.get(), offer.sdp());
        int modes = sameModes ? dialog.modes() : format.get().modesIn(offer.sdp());
        if (!sameModes
                && !format.get().admits(modes)
                && urgency == Urgency.NORMAL
                && !session.waivesModes(participant)) {
            return NegotiationOutcomes.noCodec();
        }
        boolean preempts = urgency != Urgency.NORMAL && connected && asksForFloor(offer);
        dialog.acceptedModes(modes);
        session.settle(format.get().limitedBy(offer.sdp(), modes), true);
        dialog.answer(offer, participant, preempts);
        if (urgency.compareTo(participant.urgency()) > 0) {
            participant = participant.withUrgency(urgency);
        }
        session.raiseTo(urgency);
        update();
        if (preempts) {
            session.post(new MediaCommand.Preempt(session.number(), id));
        }
        return NegotiationOutcomes.accepted(sdp());
    }

    @Override
    public Sdp reoffer() {
        dialog.reoffer(participant);
        return sdp();
    }

    @Override
    public boolean outdated() {
        return !closed && ((portsLost && moved()) || dialog.departsFromFormat());
    }

    @Override
    public void onOutdated(Runnable listener) {
        onOutdated = listener;
    }

    @Override
    public void onNoPorts(Runnable listener) {
        onNoPorts = listener;
        if (withoutPorts) {
            listener.run();
        }
    }

    @Override
    public void floorPriority(int priority) {
        participant = participant.withFloorPriority(priority);
        update();
    }

    @Override
    public void aliases(Collection<AliasId> active) {
        participant = participant.withAliases(active);
        update();
    }

    @Override
    public boolean moved() {
        return dialog.moved();
    }

    @Override
    public StoredLeg stored() {
        return dialog.stored(participant, originator);
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        if (connected) {
            session.post(new MediaCommand.Leave(session.number(), id));
        }
        session.context().pool().release(session.number(), ports);
        session.remove(this, ssrc);
    }

    int id() {
        return id;
    }

    int modes() {
        return dialog.modes();
    }

    boolean connected() {
        return connected;
    }

    /** The call has settled on another format, or has other limits. */
    void formatChanged() {
        if (answerPending) {
            dialog.revise();
        } else {
            tellIfOutdated();
        }
    }

    void passKeys(Sdp calleesAnswer) {
        if (!connected) {
            dialog.takeKeysOf(calleesAnswer);
        }
    }

    /** Ends the participant's own emergency or imminent peril with the call's. */
    void lowerTo(Urgency urgency) {
        if (participant.urgency().compareTo(urgency) > 0) {
            participant = participant.withUrgency(Urgency.NORMAL);
            update();
        }
    }

    private void join(Optional<FloorRequest> talker) {
        if (connected || closed) {
            return;
        }
        NegotiatedMedia negotiated = dialog.negotiated(participant, originator);
        connected = true;
        answerPending = false;
        session.fixFormat();
        boolean startsFloor = session.floorStarts();
        boolean granted = implicitRequest && startsFloor && session.grantsAtStart() && dialog.grant();
        // A caller whose answer says "granted" talks at once, so only Floor Revoke could give the floor to another.
        Optional<Basis> request =
                implicitRequest ? Optional.of(granted ? Basis.TALKING : Basis.IMPLICIT) : Optional.empty();
        session.post(
                new MediaCommand.Join(session.number(), id, ports.slot(), negotiated, request, talker, startsFloor));
    }

    private void watchPorts() {
        PortPool pool = session.context().pool();
        pool.onLoss(ports, () -> pool.replace(session.number(), ports, this::moveTo, this::reportNoPorts));
    }

    private void reportNoPorts() {
        withoutPorts = true;
        onNoPorts.run();
    }

    private void moveTo(LegPorts other) {
        ports = other;
        portsLost = true;
        dialog.moveTo(other);
        watchPorts();
        if (connected) {
            session.post(new MediaCommand.Move(session.number(), id, other.slot()));
        }
        tellIfOutdated();
    }

    private void tellIfOutdated() {
        if (outdated()) {
            onOutdated.run();
        }
    }

    private void update() {
        if (connected && !closed) {
            session.post(new MediaCommand.Update(session.number(), id, dialog.negotiated(participant, originator)));
        }
    }

    private boolean asksForFloor(RemoteSdp offer) {
        return LocalSdp.parameters(offer.sdp()).implicitRequest()
                && session.floorControlled()
                && !participant.receiveOnly()
                && participant.role() != Participant.Role.CONTROLLING;
    }
}
