package org.callsign.call.participating;

import static java.util.Objects.requireNonNull;
import static org.callsign.call.context.Refusal.require;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.call.context.Refusal;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.sip.Response;

/** A client's part in a call, at its participating function: passes signals between the client and the focus. */
final class Bridge {
    private final Map<Side, Leg> legs = new EnumMap<>(Side.class);
    private final Anchor anchor;
    private final Screen screen;
    private final Owner owner;
    private final Grant grant;
    private boolean modifying;

    /** What differs between the kinds of call. */
    interface Owner {
        /** The session identity to show in place of the one in this answer (TS 24.379 4.5). */
        Uri identity(Answer answer);

        default void established() {}

        default void closed() {}
    }

    private Bridge(Anchor anchor, Screen screen, Owner owner, Grant grant) {
        this.anchor = anchor;
        this.screen = screen;
        this.owner = owner;
        this.grant = grant;
    }

    /** @param grant what the screen left of the client's invitation */
    static void join(Leg client, Leg server, Anchor anchor, Screen screen, Owner owner, Grant grant) {
        Bridge bridge = new Bridge(anchor, screen, owner, grant);
        bridge.legs.put(Side.CLIENT, client);
        bridge.legs.put(Side.SERVER, server);
        bridge.legs.forEach((side, leg) -> leg.listen(bridge.new End(side)));
    }

    private Leg leg(Side side) {
        return requireNonNull(legs.get(side));
    }

    private void close() {
        anchor.close();
        owner.closed();
    }

    private final class End implements Leg.Listener {
        private final Side side;
        private final Leg other;

        End(Side side) {
            this.side = side;
            other = leg(side.other());
        }

        @Override
        public void progressed(Answer progress) {
            other.progress(progress.from(owner.identity(progress)));
        }

        @Override
        public void accepted(Answer acceptance) {
            try {
                Answer anchored = acceptance.with(anchor.answer(side, acceptance.content()));
                grant.answer(other, anchored.from(owner.identity(acceptance)), other::accept);
                owner.established();
            } catch (Refusal unusable) {
                leg(side).release(Content.EMPTY);
                refused(unusable.response());
            }
        }

        @Override
        public void refused(Response refusal) {
            other.refuse(refusal);
            close();
        }

        @Override
        public void modified(Content offer, Consumer<Answer> reply) {
            screen.context().answering(leg(side), reply).run(() -> {
                require(!modifying, Answer.GLARE.response());
                Screen.Passed passed = side == Side.CLIENT
                        ? screen.pass(offer, PriorityRequest.ofModification(offer.info()))
                        : new Screen.Passed(offer, Grant.ORDINARY);
                other.modify(anchor.offer(side, passed.content()), answer -> answered(answer, passed.grant(), reply));
                modifying = true;
            });
        }

        private void answered(Answer answer, Grant granted, Consumer<Answer> reply) {
            modifying = false;
            screen.context().answering(leg(side), reply).run(() -> {
                require(answer.success(), answer.response());
                granted.answer(leg(side), answer.with(anchor.answer(side.other(), answer.content())), reply);
            });
        }

        @Override
        public void informed(Content info) {
            if (side == Side.SERVER) {
                other.inform(info);
            }
        }

        @Override
        public void released(Content farewell) {
            other.release(farewell);
            close();
        }
    }
}
