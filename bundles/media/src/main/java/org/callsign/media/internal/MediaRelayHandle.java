package org.callsign.media.internal;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.codec.Sdp;
import org.callsign.media.internal.net.LegPorts;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.RemoteMediaAddress;
import org.callsign.media.internal.sdp.FloorNegotiation;
import org.callsign.media.internal.sdp.LocalSdp;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredRelay;
import org.callsign.ports.media.StoredSdp;
import org.callsign.site.Compatibility;

/**
 * The participating function's relay, as the loop sees it. It passes each SDP on with our ports in place of the
 * sender's.
 */
final class MediaRelayHandle implements MediaRelay {
    private final MediaEngineContext context;
    private final int number;
    private final Compatibility compatibility;
    private final Dialog client;
    private final Dialog server;
    private Runnable onMoved = () -> {};
    private Runnable onNoPorts = () -> {};
    private boolean withoutPorts;
    private boolean portsLost;
    private boolean closed;

    /** The last offer and answer that were completed on one side. */
    private record Agreement(Sdp ours, RemoteSdp theirs) {}

    /** One side. An offer that is refused leaves the agreement as it was, but has used up a version. */
    private static final class Dialog {
        private LegPorts ports;
        private Optional<Sdp> lastSent = Optional.empty();
        private Optional<RemoteSdp> offered = Optional.empty();
        private Optional<Agreement> agreed = Optional.empty();

        Dialog(LegPorts ports) {
            this.ports = ports;
        }

        Agreement agreement() {
            return agreed.orElseThrow(() -> new IllegalStateException("no offer has been answered"));
        }

        void agree(Sdp ours, RemoteSdp theirs) {
            lastSent = Optional.of(ours);
            offered = Optional.empty();
            agreed = Optional.of(new Agreement(ours, theirs));
        }

        StoredSdp stored() {
            return LocalSdp.stored(
                    agreement().ours().withOrigin(lastSent.orElseThrow().origin()),
                    agreement().theirs());
        }
    }

    private MediaRelayHandle(
            MediaEngineContext context,
            int number,
            Compatibility compatibility,
            LegPorts clientPorts,
            LegPorts serverPorts) {
        this.context = context;
        this.number = number;
        this.compatibility = compatibility;
        client = new Dialog(clientPorts);
        server = new Dialog(serverPorts);
        watchPorts(client);
        watchPorts(server);
    }

    /** A relay, if there are ports for both sides. */
    static Optional<MediaRelayHandle> open(
            MediaEngineContext context,
            int number,
            Compatibility compatibility,
            Supplier<Optional<LegPorts>> forClient,
            Supplier<Optional<LegPorts>> forServer) {
        return forClient.get().flatMap(first -> {
            Optional<LegPorts> second = forServer.get();
            if (second.isEmpty()) {
                context.pool().release(number, first);
            }
            return second.map(ports -> new MediaRelayHandle(context, number, compatibility, first, ports));
        });
    }

    static NegotiationOutcome<MediaRelay> reopen(MediaEngineContext context, int number, StoredRelay stored) {
        Optional<Agreement> client = read(stored.client());
        Optional<Agreement> server = read(stored.server());
        if (client.isEmpty() || server.isEmpty()) {
            return NegotiationOutcomes.noCodec();
        }
        Function<Agreement, Optional<LegPorts>> ports =
                side -> context.pool().retake(side.ours().speech().orElseThrow().port());
        Optional<MediaRelayHandle> reopened =
                open(context, number, stored.compatibility(), () -> client.flatMap(ports), () -> server.flatMap(ports));
        reopened.ifPresent(relay -> {
            relay.client.agree(client.get().ours(), client.get().theirs());
            relay.server.agree(server.get().ours(), server.get().theirs());
            relay.connect();
        });
        return reopened.map(NegotiationOutcomes::<MediaRelay>accepted).orElseGet(NegotiationOutcomes::noPorts);
    }

    @Override
    public NegotiationOutcome<Sdp> offer(Side from, RemoteSdp offer) {
        if (closed || offer.sdp().speech().filter(LocalSdp::isUnicast).isEmpty()) {
            return NegotiationOutcomes.noCodec();
        }
        dialog(from).offered = Optional.of(offer);
        dialog(from.other()).offered = Optional.empty();
        return NegotiationOutcomes.accepted(send(from.other(), offer.sdp().withoutOtherStreams()));
    }

    @Override
    public NegotiationOutcome<Sdp> answer(Side from, RemoteSdp answer) {
        Dialog answerer = dialog(from);
        Dialog offerer = dialog(from.other());
        if (closed || answer.sdp().speech().isEmpty() || (offerer.offered.isEmpty() && offerer.agreed.isEmpty())) {
            return NegotiationOutcomes.noCodec();
        }
        answerer.agree(answerer.lastSent.orElseThrow(), answer);
        offerer.offered.ifPresent(offer ->
                offerer.agree(send(from.other(), answer.sdp().inStreamsOf(offer.sdp())), offer));
        connect();
        return NegotiationOutcomes.accepted(offerer.agreement().ours());
    }

    @Override
    public Sdp reoffer(Side to) {
        Sdp current = dialog(to).agreement().ours();
        dialog(to.other()).offered = Optional.empty();
        return send(to, current.repeated());
    }

    @Override
    public boolean moved(Side side) {
        Dialog dialog = dialog(side);
        return dialog.lastSent
                .filter(sdp -> !LocalSdp.isAt(sdp, context.advertised(), dialog.ports))
                .isPresent();
    }

    @Override
    public void onMoved(Runnable listener) {
        onMoved = listener;
        if (portsLost) {
            listener.run();
        }
    }

    @Override
    public void onNoPorts(Runnable listener) {
        onNoPorts = listener;
        if (withoutPorts) {
            listener.run();
        }
    }

    @Override
    public StoredRelay stored() {
        return new StoredRelay(compatibility, client.stored(), server.stored());
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            context.plane().send(new MediaCommand.Close(number));
            context.pool().release(number, client.ports);
            context.pool().release(number, server.ports);
        }
    }

    private Sdp send(Side to, Sdp content) {
        Dialog dialog = dialog(to);
        Sdp placed = LocalSdp.at(content, context.advertised(), dialog.ports);
        int most = FloorNegotiation.writable(compatibility);
        Sdp next = to == Side.CLIENT && LocalSdp.parameters(placed).priority().orElse(0) > most
                ? LocalSdp.withParameters(placed, parameters -> parameters.withPriority(most))
                : placed;
        Sdp sent = dialog.lastSent.map(next::following).orElseGet(() -> next.withOrigin(context.newOrigin()));
        dialog.lastSent = Optional.of(sent);
        return sent;
    }

    private void watchPorts(Dialog dialog) {
        PortPool pool = context.pool();
        pool.onLoss(
                dialog.ports,
                () -> pool.replace(number, dialog.ports, other -> move(dialog, other), this::reportNoPorts));
    }

    private void reportNoPorts() {
        withoutPorts = true;
        onNoPorts.run();
    }

    private void move(Dialog dialog, LegPorts other) {
        dialog.ports = other;
        portsLost = true;
        watchPorts(dialog);
        if (client.agreed.isPresent() && server.agreed.isPresent()) {
            context.plane().send(new MediaCommand.Close(number));
            connect();
        }
        onMoved.run();
    }

    private void connect() {
        RemoteMediaAddress toClient = context.remoteAddress(client.agreement().theirs(), false);
        RemoteMediaAddress toServer = context.remoteAddress(server.agreement().theirs(), false);
        context.plane()
                .send(new MediaCommand.ConnectRelay(
                        number, compatibility, client.ports.slot(), toClient, server.ports.slot(), toServer));
    }

    private Dialog dialog(Side side) {
        return side == Side.CLIENT ? client : server;
    }

    private static Optional<Agreement> read(StoredSdp stored) {
        return LocalSdp.ours(stored)
                .flatMap(ours -> LocalSdp.theirs(stored).map(theirs -> new Agreement(ours, theirs)));
    }
}
