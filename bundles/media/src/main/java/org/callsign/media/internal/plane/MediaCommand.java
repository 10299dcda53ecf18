package org.callsign.media.internal.plane;

import java.util.Optional;
import org.callsign.api.Urgency;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.site.Compatibility;

/** What the loop tells the plane. Commands are values, so that they can go to another process. */
public sealed interface MediaCommand {
    /** The call or relay that it concerns. */
    int call();

    /** On that call's worker. */
    void execute(LocalMediaPlane plane);

    record Open(int call, FloorSetup setup, long seed) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.open(call, setup, seed);
        }
    }

    /** Turns floor control off. Comes before any leg joins. */
    record FullDuplex(int call) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).fullDuplex();
        }
    }

    record StartFloor(int call) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).start();
        }
    }

    /**
     * A leg is connected.
     *
     * @param talker the talker behind a non-controlling function
     * @param startsFloor part of this command, so that no request that has been waiting is read between the two
     */
    record Join(
            int call,
            int leg,
            int slot,
            NegotiatedMedia negotiated,
            Optional<Basis> implicitRequest,
            Optional<FloorRequest> talker,
            boolean startsFloor)
            implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).join(leg, plane.flows(call, slot), negotiated, implicitRequest, talker);
            if (startsFloor) {
                plane.call(call).start();
            }
        }
    }

    record Update(int call, int leg, NegotiatedMedia negotiated) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).update(leg, negotiated);
        }
    }

    /** A connected leg has another slot. */
    record Move(int call, int leg, int slot) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).move(leg, plane.flows(call, slot));
        }
    }

    /** The implicit request of an upgrade. */
    record Preempt(int call, int leg) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).preempt(leg);
        }
    }

    record ChangeUrgency(int call, Urgency urgency) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).urgency(urgency);
        }
    }

    record Leave(int call, int leg) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.call(call).leave(leg);
        }
    }

    /** Starts a participating function's relay, or gives it new addresses. */
    record ConnectRelay(
            int call,
            Compatibility compatibility,
            int clientSlot,
            RemoteMediaAddress toClient,
            int serverSlot,
            RemoteMediaAddress toServer)
            implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.relay(call, compatibility, clientSlot, serverSlot).setRemote(toClient, toServer);
        }
    }

    /** Ends a call or a relay. Each of its slots needs a {@link Release} too. */
    record Close(int call) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.end(call);
        }
    }

    /** Closes a slot's sockets. */
    record Release(int call, int slot) implements MediaCommand {
        @Override
        public void execute(LocalMediaPlane plane) {
            plane.release(call, slot);
        }
    }
}
