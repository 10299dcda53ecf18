package org.callsign.call.controlling;

import static org.callsign.call.context.CallRefusedException.present;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Urgency;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallStoreEntry;
import org.callsign.call.persistence.LegTargetRefresh;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.sip.SipResponse;

/** A leg at the controlling or non-controlling function, with its media. It has one offer outstanding at a time. */
public final class CallConnection {
    /** How often a re-INVITE is sent to a far end that is busy: about half a minute's worth. */
    private static final int MAX_ATTEMPTS = 10;

    private final Loop loop;
    private final CallLeg leg;
    private final MediaLeg media;
    private Optional<Reinvite> wanted = Optional.empty();
    private Timer timer = Timer.NONE;
    private CallStoreEntry storeEntry = CallStoreEntry.NONE;
    private boolean established;
    private boolean offering;
    private boolean answering;
    private boolean backingOff;
    private boolean relocating;

    /** The far end has been offered other codec modes, and has yet to agree or refuse. */
    private boolean modesOffered;

    private record Reinvite(LegContent content, Consumer<LegResponse> reply, int attempt) {}

    /** Is told what the far end does. After a failure or a departure the connection is closed. */
    public interface Owner {
        default void progressed(LegResponse progress) {}

        /** An invitation has been accepted with usable media, which the owner connects. */
        default void accepted(LegResponse acceptance) {}

        default void failed(SipResponse refusal) {}

        void modified(LegContent offer, Consumer<LegResponse> reply);

        default void informed(LegContent info) {}

        void left(LegContent releaseContent);
    }

    public CallConnection(Loop loop, CallLeg leg, MediaLeg media) {
        this.loop = loop;
        this.leg = leg;
        this.media = media;
        media.onOutdated(() -> loop.execute(this::offerNext));
        media.onNoPorts(() -> loop.execute(() -> CallRefusedException.endForNoPorts(leg)));
    }

    /** One that was established before a restart, on its reopened media. */
    public static CallConnection restored(
            Loop loop, StoredConnection stored, MediaLeg media, CallRestoration restoration) {
        CallConnection connection = new CallConnection(loop, restoration.leg(stored.leg()), media);
        connection.established = true;
        restoration.then(() -> {
            if (media.moved()) {
                connection.relocate();
            }
        });
        return connection;
    }

    public StoredConnection stored() {
        return new StoredConnection(leg.id(), media.stored());
    }

    /** Sets its entry in the store, which is dropped when it closes. */
    public void storeIn(CallStoreEntry entry) {
        storeEntry = entry;
        changed();
    }

    void changed() {
        storeEntry.changed();
    }

    public CallLeg leg() {
        return leg;
    }

    public MediaLeg media() {
        return media;
    }

    /** Whether the invitation has been accepted, by whichever end. */
    public boolean established() {
        return established;
    }

    public void listen(Owner owner) {
        leg.listen(new LegListener(owner));
    }

    /** Gives up an invitation that has not been answered in this time. */
    public void ringFor(Duration limit, Owner owner) {
        listen(owner);
        timer = loop.after(limit, () -> {
            release(LegContent.EMPTY);
            owner.failed(SipResponse.of(480));
        });
    }

    /** Takes the answer to our invitation, and says whether its media can be used. */
    public boolean take(LegResponse acceptance) {
        timer.cancel();
        established = acceptance.content().sdp().filter(media::accept).isPresent();
        return established;
    }

    /** Answers the far end's invitation with 200, and connects its media. */
    public void accept(LegResponse success, PriorityGrant grant) {
        media.connect();
        confirm(success, grant);
    }

    /** Answers with 200, and leaves the media for the owner to connect. */
    public void confirm(LegResponse success, PriorityGrant grant) {
        established = true;
        grant.answer(leg, success.with(media.sdp()), leg::accept);
        offerNext();
    }

    /** Answers a new offer with 200, and raises the leg's media to this urgency. */
    public LegResponse answer(LegContent offer, Urgency urgency) throws CallRefusedException {
        RemoteSdp sdp = present(offer.sdp(), CallRefusedException.NO_CODEC);
        changed();
        return LegResponse.OK.with(
                present(urgency == Urgency.NORMAL ? media.answer(sdp) : media.upgrade(sdp, urgency)));
    }

    /** Offers the current media with this content, as soon as the leg allows. It supersedes one that still waits. */
    public void reinvite(LegContent content, Consumer<LegResponse> reply) {
        dropReinvite();
        wanted = Optional.of(new Reinvite(content, reply, 1));
        offerNext();
    }

    private void relocate() {
        relocating = true;
        LegTargetRefresh.start(
                loop,
                leg,
                reply -> offerMedia(answer -> {
                    relocating = !answer.success();
                    reply.accept(answer);
                }));
    }

    /** A re-INVITE that only offers media must not replace a waiting one that has other content. */
    private void offerMedia(Consumer<LegResponse> reply) {
        if (wanted.isPresent()) {
            reply.accept(LegResponse.GLARE);
        } else {
            reinvite(LegContent.EMPTY, reply);
        }
    }

    /** Drops a re-INVITE that still waits, as what it would say is no longer true. */
    public void dropReinvite() {
        wanted.ifPresent(stale -> stale.reply().accept(LegResponse.GLARE));
        wanted = Optional.empty();
    }

    public void refuse(SipResponse refusal) {
        leg.refuse(refusal);
        close();
    }

    public void release(LegContent releaseContent) {
        leg.release(releaseContent);
        close();
    }

    private void close() {
        storeEntry.drop();
        timer.cancel();
        media.close();
        dropReinvite();
    }

    private void offerNext() {
        if (!established || offering || answering || backingOff || leg.over()) {
            return;
        }
        boolean outdated = media.outdated();
        if (outdated && !relocating && media.moved()) {
            relocate();
            offerNext();
            return;
        }
        if (wanted.isEmpty() && !outdated) {
            return;
        }
        modesOffered |= outdated && !relocating;
        Reinvite next = wanted.orElseGet(() -> new Reinvite(LegContent.EMPTY, answer -> {}, 1));
        wanted = Optional.empty();
        offering = true;
        leg.modify(next.content().withOwn(media.reoffer()), answer -> offered(next, answer));
    }

    private void offered(Reinvite sent, LegResponse answer) {
        offering = false;
        boolean busy = answer.status() == 491
                || (!answer.success()
                        && answer.content().headers().text("Retry-After").isPresent());
        if (busy && wanted.isEmpty() && sent.attempt() < MAX_ATTEMPTS) {
            wanted = Optional.of(new Reinvite(sent.content(), sent.reply(), sent.attempt() + 1));
            backOff();
            return;
        }
        boolean agreed = false;
        if (answer.success()) {
            agreed = answer.content().sdp().filter(media::accept).isPresent();
            changed();
        }
        // A re-INVITE that waits will offer the modes again.
        if (modesOffered && (agreed || wanted.isEmpty())) {
            modesOffered = false;
            if (!agreed) {
                loop.faults().refused(CallFaults.MODES_REFUSED);
            }
        }
        sent.reply().accept(answer);
        offerNext();
    }

    /** RFC 3261 14.1, but always with the longer wait, so that a client's own request gets through first. */
    private void backOff() {
        backingOff = true;
        timer = loop.after(Duration.ofMillis(loop.random().nextLong(2100, 4000)), () -> {
            backingOff = false;
            offerNext();
        });
    }

    private final class LegListener implements CallLeg.Listener {
        private final Owner owner;

        LegListener(Owner owner) {
            this.owner = owner;
        }

        @Override
        public void progressed(LegResponse progress) {
            owner.progressed(progress);
        }

        @Override
        public void accepted(LegResponse acceptance) {
            if (take(acceptance)) {
                owner.accepted(acceptance);
                offerNext();
            } else {
                release(LegContent.EMPTY);
                owner.failed(CallRefusedException.NO_CODEC);
            }
        }

        @Override
        public void refused(SipResponse refusal) {
            close();
            owner.failed(refusal);
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            if (offering || answering) {
                reply.accept(LegResponse.GLARE);
                return;
            }
            answering = true;
            owner.modified(offer, answer -> {
                answering = false;
                reply.accept(answer);
                offerNext();
            });
        }

        @Override
        public void informed(LegContent info) {
            owner.informed(info);
        }

        @Override
        public void released(LegContent releaseContent) {
            close();
            owner.left(releaseContent);
        }
    }
}
