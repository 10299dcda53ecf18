package org.callsign.call.controlling;

import static org.callsign.call.context.Refusal.present;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Urgency;
import org.callsign.call.context.Refusal;
import org.callsign.call.keep.Kept;
import org.callsign.call.keep.Relocation;
import org.callsign.call.keep.Restoration;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.CallFaults;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.Grant;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.sip.Response;

/** A leg at the controlling or non-controlling function, with its media. It has one offer outstanding at a time. */
public final class Connection {
    /** How often a re-INVITE is sent to a far end that is busy: about half a minute's worth. */
    private static final int MOST_ATTEMPTS = 10;

    private final Loop loop;
    private final Leg leg;
    private final MediaLeg media;
    private Optional<Reinvite> wanted = Optional.empty();
    private Timer timer = Timer.NONE;
    private Kept kept = Kept.NOWHERE;
    private boolean established;
    private boolean offering;
    private boolean answering;
    private boolean backingOff;
    private boolean relocating;

    /** The far end has been offered other codec modes, and has yet to agree or refuse. */
    private boolean modesOffered;

    private record Reinvite(Content content, Consumer<Answer> reply, int attempt) {}

    /** Hears what the far end does. After a failure or a departure the connection is closed. */
    public interface Owner {
        default void progressed(Answer progress) {}

        /** An invitation has been accepted with usable media, which the owner connects. */
        default void accepted(Answer acceptance) {}

        default void failed(Response refusal) {}

        void modified(Content offer, Consumer<Answer> reply);

        default void informed(Content info) {}

        void left(Content farewell);
    }

    public Connection(Loop loop, Leg leg, MediaLeg media) {
        this.loop = loop;
        this.leg = leg;
        this.media = media;
        media.onOutdated(() -> loop.execute(this::offerNext));
        media.onNoPorts(() -> loop.execute(() -> Refusal.endForNoPorts(leg)));
    }

    /** One that was established before a restart, on its reopened media. */
    public static Connection restored(Loop loop, StoredConnection stored, MediaLeg media, Restoration restoration) {
        Connection connection = new Connection(loop, restoration.leg(stored.leg()), media);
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

    /** Gives it a place in the store, until it is closed. */
    public void keepIn(Kept place) {
        kept = place;
        changed();
    }

    void changed() {
        kept.changed();
    }

    public Leg leg() {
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
        leg.listen(new Signals(owner));
    }

    /** Gives up an invitation that has not been answered in this time. */
    public void ringFor(Duration limit, Owner owner) {
        listen(owner);
        timer = loop.after(limit, () -> {
            release(Content.EMPTY);
            owner.failed(Response.of(480));
        });
    }

    /** Takes the answer to our invitation, and says whether its media can be used. */
    public boolean take(Answer acceptance) {
        timer.cancel();
        established = acceptance.content().sdp().filter(media::accept).isPresent();
        return established;
    }

    /** Answers the far end's invitation with 200, and connects its media. */
    public void accept(Answer success, Grant grant) {
        media.connect();
        confirm(success, grant);
    }

    /** Answers with 200, and leaves the media for the owner to connect. */
    public void confirm(Answer success, Grant grant) {
        established = true;
        grant.answer(leg, success.with(media.sdp()), leg::accept);
        offerNext();
    }

    /** The 200 for a modification, whose media are raised to this urgency. */
    public Answer answer(Content offer, Urgency urgency) throws Refusal {
        RemoteSdp sdp = present(offer.sdp(), Refusal.NO_CODEC);
        changed();
        return Answer.OK.with(present(urgency == Urgency.NORMAL ? media.answer(sdp) : media.upgrade(sdp, urgency)));
    }

    /** Offers the current media with this content, as soon as the leg allows. It supersedes one that still waits. */
    public void reinvite(Content content, Consumer<Answer> reply) {
        dropReinvite();
        wanted = Optional.of(new Reinvite(content, reply, 1));
        offerNext();
    }

    private void relocate() {
        relocating = true;
        Relocation.start(
                loop,
                leg,
                reply -> offerMedia(answer -> {
                    relocating = !answer.success();
                    reply.accept(answer);
                }));
    }

    /** A re-INVITE that says nothing else must not supersede one that does. */
    private void offerMedia(Consumer<Answer> reply) {
        if (wanted.isPresent()) {
            reply.accept(Answer.GLARE);
        } else {
            reinvite(Content.EMPTY, reply);
        }
    }

    /** Drops a re-INVITE that still waits, as what it would say is no longer true. */
    public void dropReinvite() {
        wanted.ifPresent(stale -> stale.reply().accept(Answer.GLARE));
        wanted = Optional.empty();
    }

    public void refuse(Response refusal) {
        leg.refuse(refusal);
        close();
    }

    public void release(Content farewell) {
        leg.release(farewell);
        close();
    }

    private void close() {
        kept.drop();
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
        Reinvite next = wanted.orElseGet(() -> new Reinvite(Content.EMPTY, answer -> {}, 1));
        wanted = Optional.empty();
        offering = true;
        leg.modify(next.content().withOwn(media.reoffer()), answer -> offered(next, answer));
    }

    private void offered(Reinvite sent, Answer answer) {
        offering = false;
        boolean busy = answer.status() == 491
                || (!answer.success()
                        && answer.content().headers().text("Retry-After").isPresent());
        if (busy && wanted.isEmpty() && sent.attempt() < MOST_ATTEMPTS) {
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

    /** RFC 3261 14.1, with the longer wait whoever made the dialog, so that a client's own request gets through first. */
    private void backOff() {
        backingOff = true;
        timer = loop.after(Duration.ofMillis(loop.random().nextLong(2100, 4000)), () -> {
            backingOff = false;
            offerNext();
        });
    }

    private final class Signals implements Leg.Listener {
        private final Owner owner;

        Signals(Owner owner) {
            this.owner = owner;
        }

        @Override
        public void progressed(Answer progress) {
            owner.progressed(progress);
        }

        @Override
        public void accepted(Answer acceptance) {
            if (take(acceptance)) {
                owner.accepted(acceptance);
                offerNext();
            } else {
                release(Content.EMPTY);
                owner.failed(Refusal.NO_CODEC);
            }
        }

        @Override
        public void refused(Response refusal) {
            close();
            owner.failed(refusal);
        }

        @Override
        public void modified(Content offer, Consumer<Answer> reply) {
            if (offering || answering) {
                reply.accept(Answer.GLARE);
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
        public void informed(Content info) {
            owner.informed(info);
        }

        @Override
        public void released(Content farewell) {
            close();
            owner.left(farewell);
        }
    }
}
