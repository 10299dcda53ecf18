package org.callsign.call.signalling;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.api.Uri;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallStoreEntry;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.sip.Dialog;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;

/** One end of a leg as a SIP dialog: what is the same whichever side sent the INVITE. */
abstract sealed class SipLeg implements CallLeg.Listener permits IncomingLeg, OutgoingLeg, RestoredLeg {
    /** How far the stored CSeq is ahead, so that a request needs no write and a restart repeats no number. */
    private static final int SEQUENCE_LEAD = 10_000;

    /** While many calls are being set up, an INVITE is stored only once it has rung for this long. */
    private static final Duration STORE_DELAY = Duration.ofSeconds(1);

    final Loop loop;
    final SipService sip;
    final CallLeg leg;
    final LocalIdentity localIdentity;
    final SessionRenegotiation renegotiation;
    Dialog dialog;
    State state = State.EARLY;

    /** Our session identity, for Contact. */
    Optional<Uri> session = Optional.empty();

    /** This server's address, as our latest Contact had it. */
    Optional<Uri> address = Optional.empty();

    CallStoreEntry storeEntry = CallStoreEntry.NONE;

    final CallDialogs dialogs;

    /** The INVITE's entry in the store, until it is answered. */
    private CallStoreEntry invitationEntry = CallStoreEntry.NONE;

    private Timer storeTimer = Timer.NONE;
    private final List<LegContent> infos = new ArrayList<>(0);
    private Optional<LegContent> releaseContent = Optional.empty();

    enum State {
        EARLY,
        /** Our 2xx awaits its ACK, and nothing else may be sent (RFC 3261 15). */
        UNACKNOWLEDGED,
        CONFIRMED,
        ENDED
    }

    SipLeg(CallDialogs dialogs, CallLeg leg, LocalIdentity localIdentity, Dialog dialog) {
        this.dialogs = dialogs;
        this.leg = leg;
        this.localIdentity = localIdentity;
        this.dialog = dialog;
        loop = dialogs.loop;
        sip = dialogs.sip;
        renegotiation = new SessionRenegotiation(this);
    }

    /** Gives up an INVITE that has no final response yet. */
    abstract void abandon(LegContent reason);

    /** Takes a PRACK, UPDATE or BYE in the early dialog. */
    abstract void handleEarly(IncomingRequest incoming);

    void open() {
        dialogs.add(dialog.localTag(), this);
        leg.listen(this);
        storeEntry = dialogs.callTable.newEntry(this::stored, this::end);
    }

    /** Stores the INVITE while it is unanswered, so that a restart can end it. */
    final void storeInvitation(Function<Dialog, StoredInvitation> row) {
        Runnable store = () -> {
            invitationEntry = dialogs.invitations.newEntry(
                    () -> state == State.EARLY ? Optional.of(row.apply(dialogToStore())) : Optional.empty());
            invitationEntry.changed();
        };
        if (dialogs.callStore.countAndIsQuiet()) {
            store.run();
        } else {
            storeTimer = loop.after(STORE_DELAY, store);
        }
    }

    final void invitationChanged() {
        invitationEntry.changed();
    }

    /** The INVITE has its 2xx. The dialog's row replaces the invitation's in one write. */
    final void establish(State established) {
        state = established;
        storeTimer.cancel();
        invitationEntry.changed();
        dialogs.callStore.answered();
    }

    private Dialog dialogToStore() {
        return dialog.at(dialog.localSequence() + SEQUENCE_LEAD);
    }

    private Optional<StoredDialog> stored() {
        return address.filter(told -> state != State.EARLY)
                .map(told -> new StoredDialog(
                        leg.id(),
                        dialogToStore(),
                        localIdentity,
                        session,
                        told,
                        renegotiation.ours().map(Sdp::text),
                        renegotiation.theirs().map(Sdp::text),
                        renegotiation.allowsUpdate(),
                        renegotiation.timer.interval()));
    }

    final void handle(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        Optional<SipResponse> refusal = dialog.refusal(incoming);
        if (refusal.isPresent()) {
            incoming.respond(refusal.get());
            return;
        }
        if (!request.is("BYE")) {
            dialog.movedTo(incoming).ifPresent(to -> moved(dialog.flow(), to));
        }
        dialog = dialog.after(request);
        if (state == State.EARLY || request.is("PRACK")) {
            handleEarly(incoming);
        } else if (request.is("INVITE") || request.is("UPDATE")) {
            renegotiation.serve(incoming);
        } else if (request.is("BYE")) {
            incoming.respond(SipResponse.OK);
            leg.release(content(request));
            end();
        } else if (request.is("INFO")) {
            incoming.respond(SipResponse.OK);
            leg.inform(content(request));
        } else {
            incoming.respond(SipResponse.of(405).with("Allow", LegSipMapping.ALLOW));
        }
    }

    @Override
    public final void modified(LegContent offer, Consumer<LegResponse> reply) {
        renegotiation.modify(offer, reply);
    }

    @Override
    public final void informed(LegContent info) {
        infos.add(info);
        flush();
    }

    @Override
    public final void released(LegContent reason) {
        if (state == State.EARLY) {
            abandon(reason);
        } else {
            releaseContent = Optional.of(reason);
            flush();
        }
    }

    /** Sends what has waited for an ACK. */
    final void flush() {
        if (state != State.CONFIRMED) {
            return;
        }
        if (releaseContent.isPresent()) {
            bye(releaseContent.get());
            end();
        } else if (!renegotiation.awaitsAck()) {
            infos.forEach(info -> sip.send(request("INFO", info), dialog.flow()));
            infos.clear();
            renegotiation.flush();
        }
    }

    /** Ends both the dialog and the leg, because the far end is unreachable or this function stops. */
    final void hangUp() {
        hangUp(LegContent.EMPTY);
    }

    final void hangUp(LegContent reason) {
        leg.release(reason);
        if (state == State.EARLY) {
            abandon(reason);
        } else if (state != State.ENDED) {
            bye(releaseContent.orElse(reason));
            end();
        }
    }

    final void bye(LegContent reason) {
        sip.send(request("BYE", reason), dialog.flow());
    }

    void end() {
        state = State.ENDED;
        renegotiation.close();
        dialogs.remove(dialog.localTag(), this);
        storeEntry.drop();
        storeTimer.cancel();
        invitationEntry.drop();
    }

    final void moved(SipFlow from, SipFlow to) {
        if (dialog.flow().equals(from)) {
            dialog = dialog.over(to);
            storeEntry.changed();
            renegotiation.moved();
        }
    }

    /** The dialog's next request. Each says that we know of timers (RFC 4028 7.1). */
    final SipRequest request(String method, LegContent content) {
        dialog = dialog.next();
        return dialog.request(method)
                .with("P-Asserted-Identity", HeaderValue.address(localIdentity.psi()))
                .plus(content.headers())
                .with("Supported", "timer")
                .with(content.body());
    }

    /** A response that makes or refreshes the dialog. */
    final SipResponse response(LegResponse answer) {
        return answer.response()
                .with("P-Asserted-Identity", HeaderValue.address(localIdentity.psi()))
                .plus(target());
    }

    /** The Contact and Allow headers. */
    final Headers target() {
        address = Optional.of(sip.contact(dialog.flow()));
        return Headers.NONE
                .plus(
                        "Contact",
                        LegSipMapping.contact(localIdentity.psi(), address.get(), session, localIdentity.focus()))
                .plus("Allow", LegSipMapping.ALLOW);
    }

    final LegContent content(SipMessage message) {
        return LegSipMapping.content(message, dialog.flow());
    }
}
