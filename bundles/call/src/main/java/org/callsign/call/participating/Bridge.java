package org.callsign.call.participating;

import static java.util.Objects.requireNonNull;
import static org.callsign.call.context.Refusal.require;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.call.context.Refusal;
import org.callsign.call.keep.Kept;
import org.callsign.call.keep.Relocation;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.sip.Response;

/** A client's part in a call, at its participating function: passes signals between the client and the focus. */
final class Bridge {
    private final Map<Side, Leg> legs = new EnumMap<>(Side.class);
    private final Anchor anchor;
    private final Screen screen;
    private final Owner owner;
    private final Grant grant;
    private final Participation participation;
    private final Seat seat;
    private Kept kept = Kept.NOWHERE;
    private boolean modifying;

    /** This function's own offers that await their answers. */
    private int offering;

    /** What differs between the kinds of call. */
    interface Owner {
        /** The session identity to show in place of the one in this answer (TS 24.379 4.5). */
        Uri identity(Answer answer);

        default void established() {}

        default void closed() {}
    }

    private Bridge(Participation participation, Seat seat, Anchor anchor, Owner owner, Grant grant) {
        this.participation = participation;
        this.seat = seat;
        this.anchor = anchor;
        screen = seat.screen(participation.context);
        this.owner = owner;
        this.grant = grant;
    }

    /** @param grant what the screen left of the client's invitation */
    static Bridge join(
            Participation participation, Seat seat, Leg client, Leg server, Anchor anchor, Owner owner, Grant grant) {
        Bridge bridge = new Bridge(participation, seat, anchor, owner, grant);
        bridge.legs.put(Side.CLIENT, client);
        bridge.legs.put(Side.SERVER, server);
        bridge.legs.forEach((side, leg) -> leg.listen(bridge.new End(side)));
        anchor.endWithoutPorts(participation.context.loop(), client);
        return bridge;
    }

    /** Stores it from now on, as both sides have agreed. */
    void keep() {
        kept = participation.bridges.keep(
                () -> Optional.of(new StoredBridge(
                        leg(Side.CLIENT).id(),
                        leg(Side.SERVER).id(),
                        seat,
                        anchor.relay().map(MediaRelay::stored))),
                anchor::close);
        kept.changed();
        anchor.relay().ifPresent(relay -> relay.onMoved(() -> relocate(relay)));
    }

    /** Offers each side the relay's new address, if it has one. */
    void relocate(MediaRelay relay) {
        legs.forEach((side, leg) -> {
            if (relay.moved(side)) {
                Relocation.start(participation.context.loop(), leg, reply -> reoffer(relay, side, reply));
            }
        });
    }

    private void reoffer(MediaRelay relay, Side to, Consumer<Answer> reply) {
        if (modifying) {
            reply.accept(Answer.GLARE);
            return;
        }
        offering++;
        leg(to).modify(Content.of(relay.reoffer(to)), answer -> {
            offering--;
            if (answer.success()) {
                answer.content().sdp().ifPresent(sdp -> relay.answer(to, sdp));
                kept.changed();
            }
            reply.accept(answer);
        });
    }

    private Leg leg(Side side) {
        return requireNonNull(legs.get(side));
    }

    private void close() {
        kept.drop();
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
                keep();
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
                require(!modifying && offering == 0, Answer.GLARE.response());
                Screen.Passed passed = side == Side.CLIENT
                        ? screen.pass(offer, PriorityRequest.ofModification(offer.info()))
                        : new Screen.Passed(offer, Grant.ORDINARY);
                other.modify(anchor.offer(side, passed.content()), answer -> answered(answer, passed.grant(), reply));
                modifying = true;
            });
        }

        private void answered(Answer answer, Grant granted, Consumer<Answer> reply) {
            modifying = false;
            kept.changed();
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
