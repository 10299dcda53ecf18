package org.callsign.call.participating;

import static java.util.Objects.requireNonNull;
import static org.callsign.call.context.CallRefusedException.require;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.CallStoreEntry;
import org.callsign.call.persistence.LegTargetRefresh;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.MediaRelay.Side;
import org.callsign.sip.SipResponse;

/** A client's part in a call, at its participating function: passes signals between the client and the focus. */
final class ParticipatingBridge {
    private final Map<Side, CallLeg> legs = new EnumMap<>(Side.class);
    private final MediaAnchor anchor;
    private final OriginatingChecks originatingChecks;
    private final Owner owner;
    private final PriorityGrant grant;
    private final GroupCallParticipation participation;
    private final BridgeIdentity bridgeIdentity;
    private CallStoreEntry storeEntry = CallStoreEntry.NONE;
    private boolean modifying;

    /** This function's own offers that await their answers. */
    private int offering;

    /** What differs between the kinds of call. */
    interface Owner {
        /** The session identity to show in place of the one in this answer (TS 24.379 4.5). */
        Uri identity(LegResponse answer);

        default void established() {}

        default void closed() {}
    }

    private ParticipatingBridge(
            GroupCallParticipation participation,
            BridgeIdentity bridgeIdentity,
            MediaAnchor anchor,
            Owner owner,
            PriorityGrant grant) {
        this.participation = participation;
        this.bridgeIdentity = bridgeIdentity;
        this.anchor = anchor;
        originatingChecks = bridgeIdentity.originatingChecks(participation.context);
        this.owner = owner;
        this.grant = grant;
    }

    /** @param grant what {@link OriginatingChecks} granted of the client's priority request */
    static ParticipatingBridge join(
            GroupCallParticipation participation,
            BridgeIdentity bridgeIdentity,
            CallLeg client,
            CallLeg server,
            MediaAnchor anchor,
            Owner owner,
            PriorityGrant grant) {
        ParticipatingBridge bridge = new ParticipatingBridge(participation, bridgeIdentity, anchor, owner, grant);
        bridge.legs.put(Side.CLIENT, client);
        bridge.legs.put(Side.SERVER, server);
        bridge.legs.forEach((side, leg) -> leg.listen(bridge.new SideListener(side)));
        anchor.endWithoutPorts(participation.context.loop(), client);
        return bridge;
    }

    /** Starts storing the bridge, once both sides have accepted the call. */
    void store() {
        storeEntry = participation.bridges.newEntry(
                () -> Optional.of(new StoredBridge(
                        leg(Side.CLIENT).id(),
                        leg(Side.SERVER).id(),
                        bridgeIdentity,
                        anchor.relay().map(MediaRelay::stored))),
                anchor::close);
        storeEntry.changed();
        anchor.relay().ifPresent(relay -> relay.onMoved(() -> relocate(relay)));
    }

    /** Offers each side the relay's new address, if it has one. */
    void relocate(MediaRelay relay) {
        legs.forEach((side, leg) -> {
            if (relay.moved(side)) {
                LegTargetRefresh.start(participation.context.loop(), leg, reply -> reoffer(relay, side, reply));
            }
        });
    }

    private void reoffer(MediaRelay relay, Side to, Consumer<LegResponse> reply) {
        if (modifying) {
            reply.accept(LegResponse.GLARE);
            return;
        }
        offering++;
        leg(to).modify(LegContent.of(relay.reoffer(to)), answer -> {
            offering--;
            if (answer.success()) {
                answer.content().sdp().ifPresent(sdp -> relay.answer(to, sdp));
                storeEntry.changed();
            }
            reply.accept(answer);
        });
    }

    private CallLeg leg(Side side) {
        return requireNonNull(legs.get(side));
    }

    private void close() {
        storeEntry.drop();
        anchor.close();
        owner.closed();
    }

    private final class SideListener implements CallLeg.Listener {
        private final Side side;
        private final CallLeg other;

        SideListener(Side side) {
            this.side = side;
            other = leg(side.other());
        }

        @Override
        public void progressed(LegResponse progress) {
            other.progress(progress.from(owner.identity(progress)));
        }

        @Override
        public void accepted(LegResponse acceptance) {
            try {
                LegResponse anchored = acceptance.with(anchor.answer(side, acceptance.content()));
                grant.answer(other, anchored.from(owner.identity(acceptance)), other::accept);
                store();
                owner.established();
            } catch (CallRefusedException unusable) {
                leg(side).release(LegContent.EMPTY);
                refused(unusable.response());
            }
        }

        @Override
        public void refused(SipResponse refusal) {
            other.refuse(refusal);
            close();
        }

        @Override
        public void modified(LegContent offer, Consumer<LegResponse> reply) {
            originatingChecks.context().answering(leg(side), reply).run(() -> {
                require(!modifying && offering == 0, LegResponse.GLARE.response());
                OriginatingChecks.Passed passed = side == Side.CLIENT
                        ? originatingChecks.pass(offer, PriorityRequest.ofModification(offer.info()))
                        : new OriginatingChecks.Passed(offer, PriorityGrant.ORDINARY);
                other.modify(anchor.offer(side, passed.content()), answer -> answered(answer, passed.grant(), reply));
                modifying = true;
            });
        }

        private void answered(LegResponse answer, PriorityGrant granted, Consumer<LegResponse> reply) {
            modifying = false;
            storeEntry.changed();
            originatingChecks.context().answering(leg(side), reply).run(() -> {
                require(answer.success(), answer.response());
                granted.answer(leg(side), answer.with(anchor.answer(side.other(), answer.content())), reply);
            });
        }

        @Override
        public void informed(LegContent info) {
            if (side == Side.SERVER) {
                other.inform(info);
            }
        }

        @Override
        public void released(LegContent releaseContent) {
            other.release(releaseContent);
            close();
        }
    }
}
