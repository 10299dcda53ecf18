package org.callsign.call.leg;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipResponse;
import org.jspecify.annotations.Nullable;

/**
 * One end of a call's path between two functions. Signals reach the other end in order, in later steps of the loop, so
 * no listener is re-entered. Either end may release at any time, and then sends and receives nothing more.
 */
public final class CallLeg {
    private static final Listener NOBODY = content -> {};

    private final Loop loop;
    private @Nullable CallLeg other;
    private Listener listener = NOBODY;
    private boolean inviting;
    private boolean accepted;
    private boolean over;
    private @Nullable String id;

    /** The two ends of a leg. */
    public record Pair(CallLeg inviting, CallLeg invited) {}

    /** What comes from the other end. */
    @FunctionalInterface
    public interface Listener {
        default void progressed(LegResponse progress) {}

        default void accepted(LegResponse acceptance) {}

        /** The invitation has failed, and the leg is over. */
        default void refused(SipResponse refusal) {}

        /** A new offer, perhaps with a change of priority. It is answered exactly once, unless the leg ends first. */
        default void modified(LegContent offer, Consumer<LegResponse> reply) {
            reply.accept(LegResponse.GLARE);
        }

        default void informed(LegContent info) {}

        /** The other end has cancelled or hung up, and the leg is over. */
        void released(LegContent releaseContent);
    }

    private CallLeg(Loop loop) {
        this.loop = loop;
    }

    public static Pair pair(Loop loop) {
        CallLeg inviting = new CallLeg(loop);
        CallLeg invited = new CallLeg(loop);
        inviting.inviting = true;
        inviting.other = invited;
        invited.other = inviting;
        return new Pair(inviting, invited);
    }

    /** A leg that had this ID before a restart. */
    public static Pair pair(Loop loop, String id) {
        Pair pair = pair(loop);
        pair.inviting.id = id;
        pair.invited.id = id;
        pair.inviting.accepted = true;
        pair.invited.accepted = true;
        return pair;
    }

    /** The same at both ends, so that their stored rows can be joined again. */
    public String id() {
        if (id == null) {
            id = loop.token();
            requireNonNull(other).id = id;
        }
        return id;
    }

    public void listen(Listener newListener) {
        listener = newListener;
    }

    public boolean over() {
        return over;
    }

    public void progress(LegResponse progress) {
        send(far -> far.listener.progressed(progress));
    }

    public void accept(LegResponse acceptance) {
        accepted = true;
        send(far -> {
            far.accepted = true;
            far.listener.accepted(acceptance);
        });
    }

    public void refuse(SipResponse refusal) {
        send(far -> far.end().refused(refusal));
        end();
    }

    public void modify(LegContent offer, Consumer<LegResponse> reply) {
        send(far -> far.listener.modified(offer, answer -> far.send(near -> reply.accept(answer))));
    }

    /** Sends an INFO. Over SIP it waits for the ACK of the latest 200. */
    public void inform(LegContent info) {
        send(far -> far.listener.informed(info));
    }

    public void release(LegContent releaseContent) {
        send(far -> far.end().released(releaseContent));
        end();
    }

    /** Releases the leg, and tells the listeners at both ends. */
    public void abort() {
        Listener own = listener;
        release(LegContent.EMPTY);
        own.released(LegContent.EMPTY);
    }

    /** Ends the leg at both ends with a cause: the refusal if the invitation is unanswered, or else the content. */
    public void abort(SipResponse refusal, LegContent releaseContent) {
        Listener own = listener;
        if (accepted) {
            release(releaseContent);
            own.released(releaseContent);
        } else if (inviting) {
            release(releaseContent);
            own.refused(refusal);
        } else {
            refuse(refusal);
            own.released(releaseContent);
        }
    }

    private void send(Consumer<CallLeg> signal) {
        CallLeg far = requireNonNull(other);
        if (!over) {
            loop.execute(() -> {
                if (!far.over) {
                    signal.accept(far);
                }
            });
        }
    }

    private Listener end() {
        Listener last = listener;
        listener = NOBODY;
        over = true;
        return last;
    }
}
