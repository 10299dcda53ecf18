package org.callsign.client;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.Headers;
import org.jspecify.annotations.Nullable;

/** A call: it passes each operation to the endpoint's thread, and there to the part that it concerns. */
final class SoftCall implements Call {
    private final ClientUserAgent agent;
    private final Account account;
    private final ClientEventLoop loop;
    private final ClientCallMedia media;
    private final ClientCallDialog session;
    private final ClientRosterSubscription roster;
    private @Nullable OutgoingCallSetup outgoingCallSetup;
    private @Nullable IncomingCallSetup incomingCallSetup;

    SoftCall(ClientUserAgent agent, Account account, ClientMediaSelector sockets) {
        this.agent = agent;
        this.account = account;
        loop = agent.loop;
        media = new ClientCallMedia(agent, sockets);
        session = new ClientCallDialog(agent, media);
        roster = new ClientRosterSubscription(agent, session);
    }

    void dial(CallRequest request) {
        try {
            media.floor.alias = request.info().get(McpttInfo.FUNCTIONAL_ALIAS_URI);
            outgoingCallSetup = new OutgoingCallSetup(agent, account, session, media);
            outgoingCallSetup.dial(request);
        } catch (RuntimeException e) {
            session.end(e);
        }
    }

    /** Whether the INVITE was fit to be shown to the user. */
    boolean ring(ClientTransport.Received invite) {
        media.floor.alias = invite.request().info().get(McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI);
        incomingCallSetup = new IncomingCallSetup(agent, session, media, invite);
        incomingCallSetup.begin(account.answerMode());
        return session.state.get() != State.ENDED;
    }

    boolean began(String callId) {
        return incomingCallSetup != null && incomingCallSetup.callId().equals(callId);
    }

    void cancelled(ClientTransport.Received cancel) {
        requireNonNull(incomingCallSetup).cancelled(cancel);
    }

    @Override
    public ObservableValue<State> state() {
        return session.state;
    }

    @Override
    public McpttInfo info() {
        return session.info;
    }

    @Override
    public ObservableValue<Urgency> urgency() {
        return session.urgency;
    }

    @Override
    public Optional<Uri> session() {
        return session.identity;
    }

    @Override
    public CompletableFuture<Call> connected() {
        CompletableFuture<Call> result = loop.expect(() -> "the call is still " + session.state.get());
        ClientEventLoop.relay(session.connected.thenApply(state -> this), result);
        return result;
    }

    @Override
    public CompletableFuture<Call> answer() {
        return loop.start(() -> {
            if (incomingCallSetup == null) {
                throw new RefusedException("only the callee can answer a call");
            }
            incomingCallSetup.answer();
            return connected();
        });
    }

    @Override
    public CompletableFuture<Void> hangUp() {
        return loop.start(() -> {
            State state = session.state.get();
            if (state == State.CONNECTED) {
                return session.bye();
            }
            if (incomingCallSetup != null) {
                incomingCallSetup.decline();
            }
            return outgoingCallSetup == null || state == State.ENDED
                    ? ClientEventLoop.done()
                    : outgoingCallSetup.cancel();
        });
    }

    @Override
    public CompletableFuture<Void> refresh() {
        return loop.start(() -> session.modify("UPDATE", Headers.NONE, Body.EMPTY));
    }

    @Override
    public CompletableFuture<Void> change(Urgency urgency) {
        return whenConnected(() -> {
            McpttInfo info = McpttInfo.EMPTY
                    .withOptional(McpttInfo.SESSION_TYPE, info().get(McpttInfo.SESSION_TYPE))
                    .withOptional(McpttInfo.REQUEST_URI, roster.group())
                    .with(McpttInfo.CLIENT_ID, account.clientId());
            Body body = Body.of(media.offerAgain(), UrgencyIndicators.requesting(info, session.urgency.get(), urgency));
            return session.modify("INVITE", UrgencyIndicators.resourcePriority(urgency), body);
        });
    }

    @Override
    public ObservableValue<FloorStatus> floor() {
        return media.floor.state;
    }

    @Override
    public CompletableFuture<FloorStatus> press() {
        return whenConnected(() -> media.floor.press(session.urgency.get()));
    }

    @Override
    public CompletableFuture<FloorStatus> release() {
        return whenConnected(media.floor::release);
    }

    @Override
    public void send(byte[] payload) {
        byte[] copy = payload.clone();
        loop.execute(() -> media.speech.send(copy));
    }

    @Override
    public CompletableFuture<Integer> play(List<AmrFrame> frames) {
        List<AmrFrame> copy = List.copyOf(frames);
        AtomicBoolean stopped = new AtomicBoolean();
        CompletableFuture<Integer> sent =
                whenConnected(() -> media.speech.play(copy, () -> !stopped.get() && media.mayTalk()));
        ClientEventLoop.whenDone(sent, () -> stopped.set(true));
        return sent;
    }

    @Override
    public Inbox<RtpPacket> heard() {
        return media.speech.heard;
    }

    @Override
    public AmrPacking packing() {
        return media.speech.packing();
    }

    @Override
    public CompletableFuture<Void> followRoster() {
        return whenConnected(roster::follow);
    }

    @Override
    public ObservableValue<Map<UserId, Optional<AliasId>>> roster() {
        return roster.users;
    }

    private <T> CompletableFuture<T> whenConnected(Supplier<CompletableFuture<T>> operation) {
        return loop.start(() -> {
            if (session.state.get() != State.CONNECTED) {
                throw new RefusedException("the call is not connected");
            }
            return operation.get();
        });
    }
}
