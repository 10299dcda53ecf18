package org.callsign.sip.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.kernel.Loop;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/**
 * The BYEs that clients have not answered yet. A client that was out of reach, and registers again within the time of
 * the transaction, is sent its BYE there. Another client of the same user just answers 481.
 */
final class UndeliveredByes {
    private static final int MAX_ATTEMPTS = 8;

    private final Map<Uri, List<Bye>> byIdentity = new HashMap<>();
    private final Loop loop;
    private final ClientTransactions transactions;

    UndeliveredByes(Loop loop, ClientTransactions transactions) {
        this.loop = loop;
        this.transactions = transactions;
    }

    /** @param responses gets only the responses to the first attempt */
    OutgoingRequest send(SipRequest request, SipFlow flow, Consumer<SipResponse> responses) {
        // A flow without a listening point leads to a peer.
        Optional<Uri> identity = flow.local().flatMap(local -> request.uriIn("To"));
        if (identity.isEmpty()) {
            return transactions.send(request, flow, responses);
        }
        Bye bye = new Bye(identity.get(), request, flow);
        byIdentity.computeIfAbsent(identity.get(), first -> new ArrayList<>(1)).add(bye);
        return transactions.send(request, flow, responses.andThen(bye::firstAnswered));
    }

    /**
     * Wraps the registrar so that each authenticated REGISTER is reported here, and returns any other handler as it is.
     * The wrappers of equal handlers are equal.
     */
    RequestHandler watching(RequestHandler handler) {
        return handler.feature() == SipFeature.REGISTRATION ? new WatchedRegistrar(handler, this) : handler;
    }

    private record WatchedRegistrar(RequestHandler registrar, UndeliveredByes byes) implements RequestHandler {
        @Override
        public SipFeature feature() {
            return registrar.feature();
        }

        @Override
        public void handle(IncomingRequest incoming) {
            registrar.handle(incoming);
            if (incoming.request().is("REGISTER") && incoming.sender() instanceof SenderIdentity.Client client) {
                byes.registered(client, incoming.returnFlow());
            }
        }
    }

    private void registered(SenderIdentity.Client client, SipFlow flow) {
        if (!byIdentity.isEmpty()) {
            for (Uri identity : client.identities()) {
                List.copyOf(byIdentity.getOrDefault(identity, List.of())).forEach(bye -> bye.resendOn(flow));
            }
        }
    }

    private final class Bye {
        private final Uri identity;
        private final SipRequest request;
        private final SipFlow first;
        private final long deadline = loop.elapsedNanos() + SipTimers.TRANSACTION.toNanos();

        /** The flows on which the BYE is pending or has been rejected for good. */
        private final List<SipFlow> tried = new ArrayList<>(1);

        private int attempts = 1;

        Bye(Uri identity, SipRequest request, SipFlow first) {
            this.identity = identity;
            this.request = request;
            this.first = first;
            tried.add(first);
        }

        void firstAnswered(SipResponse response) {
            if (response.temporary()) {
                tried.remove(first);
                loop.after(Duration.ofNanos(Math.max(0, deadline - loop.elapsedNanos())), this::forget);
            } else if (!response.provisional()) {
                forget();
            }
        }

        void resendOn(SipFlow flow) {
            if (attempts < MAX_ATTEMPTS && !tried.contains(flow)) {
                attempts++;
                tried.add(flow);
                transactions.send(request, flow, response -> {
                    if (response.success()) {
                        forget();
                    } else if (response.temporary()) {
                        tried.remove(flow);
                    }
                });
            }
        }

        private void forget() {
            byIdentity.computeIfPresent(identity, (same, byes) -> {
                byes.remove(this);
                return byes.isEmpty() ? null : byes;
            });
        }
    }
}
