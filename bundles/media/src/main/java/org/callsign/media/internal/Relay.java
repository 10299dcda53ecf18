package org.callsign.media.internal;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.codec.Sdp;
import org.callsign.media.internal.net.Ports;
import org.callsign.media.internal.plane.Order;
import org.callsign.media.internal.plane.Route;
import org.callsign.media.internal.sdp.Descriptions;
import org.callsign.media.internal.sdp.FloorNegotiation;
import org.callsign.ports.media.MediaRelay;
import org.callsign.ports.media.Outcome;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.ports.media.StoredRelay;
import org.callsign.ports.media.StoredSdp;
import org.callsign.site.Compatibility;

/** The participating function's relay, as the loop sees it: each description, with our ports in place of theirs. */
final class Relay implements MediaRelay {
    private final Host host;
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
        private Ports ports;
        private Optional<Sdp> lastSent = Optional.empty();
        private Optional<RemoteSdp> offered = Optional.empty();
        private Optional<Agreement> agreed = Optional.empty();

        Dialog(Ports ports) {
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
            return Descriptions.stored(
                    agreement().ours().withOrigin(lastSent.orElseThrow().origin()),
                    agreement().theirs());
        }
    }

    private Relay(Host host, int number, Compatibility compatibility, Ports clientPorts, Ports serverPorts) {
        this.host = host;
        this.number = number;
        this.compatibility = compatibility;
        client = new Dialog(clientPorts);
        server = new Dialog(serverPorts);
        watchPorts(client);
        watchPorts(server);
    }

    /** A relay, if there are ports for both sides. */
    static Optional<Relay> open(
            Host host,
            int number,
            Compatibility compatibility,
            Supplier<Optional<Ports>> forClient,
            Supplier<Optional<Ports>> forServer) {
        return forClient.get().flatMap(first -> {
            Optional<Ports> second = forServer.get();
            if (second.isEmpty()) {
                host.pool().release(number, first);
            }
            return second.map(ports -> new Relay(host, number, compatibility, first, ports));
        });
    }

    static Outcome<MediaRelay> reopen(Host host, int number, StoredRelay stored) {
        Optional<Agreement> client = read(stored.client());
        Optional<Agreement> server = read(stored.server());
        if (client.isEmpty() || server.isEmpty()) {
            return Outcomes.noCodec();
        }
        Function<Agreement, Optional<Ports>> ports =
                side -> host.pool().retake(side.ours().speech().orElseThrow().port());
        Optional<Relay> reopened =
                open(host, number, stored.compatibility(), () -> client.flatMap(ports), () -> server.flatMap(ports));
        reopened.ifPresent(relay -> {
            relay.client.agree(client.get().ours(), client.get().theirs());
            relay.server.agree(server.get().ours(), server.get().theirs());
            relay.aim();
        });
        return reopened.map(Outcomes::<MediaRelay>accepted).orElseGet(Outcomes::noPorts);
    }

    @Override
    public Outcome<Sdp> offer(Side from, RemoteSdp offer) {
        if (closed || offer.sdp().speech().filter(Descriptions::isUnicast).isEmpty()) {
            return Outcomes.noCodec();
        }
        dialog(from).offered = Optional.of(offer);
        dialog(from.other()).offered = Optional.empty();
        return Outcomes.accepted(send(from.other(), offer.sdp().withoutOtherStreams()));
    }

    @Override
    public Outcome<Sdp> answer(Side from, RemoteSdp answer) {
        Dialog answerer = dialog(from);
        Dialog offerer = dialog(from.other());
        if (closed || answer.sdp().speech().isEmpty() || (offerer.offered.isEmpty() && offerer.agreed.isEmpty())) {
            return Outcomes.noCodec();
        }
        answerer.agree(answerer.lastSent.orElseThrow(), answer);
        offerer.offered.ifPresent(offer ->
                offerer.agree(send(from.other(), answer.sdp().inStreamsOf(offer.sdp())), offer));
        aim();
        return Outcomes.accepted(offerer.agreement().ours());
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
                .filter(sdp -> !Descriptions.isAt(sdp, host.advertised(), dialog.ports))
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
            host.plane().send(new Order.Close(number));
            host.pool().release(number, client.ports);
            host.pool().release(number, server.ports);
        }
    }

    private Sdp send(Side to, Sdp content) {
        Dialog dialog = dialog(to);
        Sdp placed = Descriptions.at(content, host.advertised(), dialog.ports);
        int most = FloorNegotiation.writable(compatibility);
        Sdp next =
                to == Side.CLIENT && Descriptions.parameters(placed).priority().orElse(0) > most
                        ? Descriptions.withParameters(placed, parameters -> parameters.withPriority(most))
                        : placed;
        Sdp sent = dialog.lastSent.map(next::following).orElseGet(() -> next.withOrigin(host.newOrigin()));
        dialog.lastSent = Optional.of(sent);
        return sent;
    }

    private void watchPorts(Dialog dialog) {
        PortPool pool = host.pool();
        pool.onLoss(
                dialog.ports,
                () -> pool.replace(number, dialog.ports, other -> move(dialog, other), this::reportNoPorts));
    }

    private void reportNoPorts() {
        withoutPorts = true;
        onNoPorts.run();
    }

    private void move(Dialog dialog, Ports other) {
        dialog.ports = other;
        portsLost = true;
        watchPorts(dialog);
        if (client.agreed.isPresent() && server.agreed.isPresent()) {
            host.plane().send(new Order.Close(number));
            aim();
        }
        onMoved.run();
    }

    private void aim() {
        Route toClient = host.route(client.agreement().theirs(), false);
        Route toServer = host.route(server.agreement().theirs(), false);
        host.plane()
                .send(new Order.Aim(
                        number, compatibility, client.ports.slot(), toClient, server.ports.slot(), toServer));
    }

    private Dialog dialog(Side side) {
        return side == Side.CLIENT ? client : server;
    }

    private static Optional<Agreement> read(StoredSdp stored) {
        return Descriptions.ours(stored)
                .flatMap(ours -> Descriptions.theirs(stored).map(theirs -> new Agreement(ours, theirs)));
    }
}
