package org.callsign.client;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.client.FloorStatus.Status;
import org.callsign.media.packet.FloorCodes;
import org.callsign.media.packet.FloorField;
import org.callsign.media.packet.FloorMessage;
import org.callsign.media.packet.FloorMessageType;
import org.callsign.media.packet.QueueInfo;
import org.callsign.media.packet.RejectCause;

/** The floor participant's state machine (TS 24.380 6.2.4). */
final class FloorParticipant {
    /** T100 and T101. */
    private static final Duration RESEND = Duration.ofSeconds(2);

    /** C100 and C101. */
    private static final int TRANSMISSIONS = 3;

    private static final Map<Integer, String> DENIALS = Map.of(
            FloorCodes.DENY_ANOTHER_HAS_PERMISSION, "another client has permission",
            FloorCodes.DENY_ONLY_ONE_PARTICIPANT, "only one participant",
            FloorCodes.DENY_RECEIVE_ONLY, "receive only",
            FloorCodes.DENY_QUEUE_FULL, "queue full");

    final MutableObservableValue<FloorStatus> state;

    /** The alias to talk under. */
    Optional<AliasId> alias = Optional.empty();

    private final ClientEventLoop loop;
    private final Consumer<FloorMessage> sender;
    private final Consumer<Optional<Integer>> onGrant;
    private final int ssrc = ThreadLocalRandom.current().nextInt();
    private Optional<Integer> priority = Optional.empty();

    /** What the server last said of the others. */
    private FloorStatus others = FloorStatus.of(Status.IDLE);

    private CompletableFuture<FloorStatus> pending = CompletableFuture.completedFuture(others);
    private ClientEventLoop.Timer timer = ClientEventLoop.NO_TIMER;

    /** @param onGrant is told the audio SSRC */
    FloorParticipant(ClientEventLoop loop, Consumer<FloorMessage> sender, Consumer<Optional<Integer>> onGrant) {
        this.loop = loop;
        this.sender = sender;
        this.onGrant = onGrant;
        state = new MutableObservableValue<>(loop, "the floor", FloorStatus.of(Status.NONE));
    }

    void start(OptionalInt maxPriority, boolean implicitRequest) {
        priority = maxPriority.stream().boxed().findFirst();
        if (is(Status.NONE)) {
            if (implicitRequest) {
                enter(Status.REQUESTING);
                repeat(request(Urgency.NORMAL), 1);
            } else {
                state.set(others);
            }
        }
    }

    CompletableFuture<FloorStatus> press(Urgency urgency) {
        return switch (state.get().status()) {
            case NONE -> CompletableFuture.failedFuture(new RefusedException("the call has no floor control"));
            case GRANTED, QUEUED -> CompletableFuture.completedFuture(state.get());
            case REQUESTING -> pending;
            case IDLE, TAKEN, RELEASING -> ask(Status.REQUESTING, request(urgency));
        };
    }

    CompletableFuture<FloorStatus> release() {
        return switch (state.get().status()) {
            case NONE, IDLE, TAKEN -> CompletableFuture.completedFuture(state.get());
            case RELEASING -> pending;
            case REQUESTING, QUEUED, GRANTED ->
                ask(Status.RELEASING, FloorMessage.of(FloorMessageType.RELEASE).withAckRequired(true));
        };
    }

    void received(FloorMessage message) {
        if (message.ackRequired()) {
            send(message.ack(FloorCodes.SOURCE_PARTICIPANT));
        }
        switch (message.type()) {
            case GRANTED -> granted(message);
            case IDLE -> floorStateReceived(FloorStatus.of(Status.IDLE));
            case TAKEN ->
                floorStateReceived(new FloorStatus(
                        Status.TAKEN,
                        message.get(FloorField.GRANTED_PARTY)
                                .flatMap(Uri::parse)
                                .map(UserId::new),
                        message.get(FloorField.FUNCTIONAL_ALIAS)
                                .flatMap(Uri::parse)
                                .map(AliasId::new),
                        0));
            case DENY -> denied(message.get(FloorField.CAUSE).orElse(RejectCause.of(FloorCodes.DENY_OTHER)));
            case QUEUE_POSITION_INFO -> message.get(FloorField.QUEUE_INFO).ifPresent(this::queued);
            case REVOKE -> {
                if (!is(Status.RELEASING)) {
                    ClientEventLoop.detach(ask(Status.RELEASING, FloorMessage.of(FloorMessageType.RELEASE)));
                }
            }
            case ACK -> {
                // Leaving the queue changes nothing for the others, so nothing more need come.
                if (is(Status.RELEASING) && others.status() == Status.TAKEN) {
                    settle(others);
                }
            }
            default -> {}
        }
    }

    void stop() {
        fail(FloorStatus.of(Status.NONE), new RefusedException("the call has ended"));
    }

    private void granted(FloorMessage message) {
        if (!is(Status.RELEASING) && !is(Status.GRANTED)) {
            others = FloorStatus.of(Status.IDLE);
            onGrant.accept(message.get(FloorField.AUDIO_SSRC));
            settle(FloorStatus.of(Status.GRANTED));
        }
    }

    private void floorStateReceived(FloorStatus announced) {
        others = announced;
        if (is(Status.REQUESTING) || (is(Status.QUEUED) && !announced.idle())) {
            state.set(own(state.get().status(), state.get().position()));
        } else {
            settle(announced);
        }
    }

    private void denied(RejectCause cause) {
        if (is(Status.REQUESTING) || is(Status.QUEUED)) {
            String why = DENIALS.getOrDefault(cause.code(), "cause " + cause.code());
            fail(others, new RefusedException("the floor is denied: " + why));
        }
    }

    private void queued(QueueInfo info) {
        if (is(Status.REQUESTING) || is(Status.QUEUED)) {
            settle(info.position() == FloorCodes.POSITION_NOT_QUEUED ? others : own(Status.QUEUED, info.position()));
        }
    }

    private FloorMessage request(Urgency urgency) {
        int indicator = switch (urgency) {
            case NORMAL -> FloorCodes.INDICATOR_NORMAL;
            case IMMINENT_PERIL -> FloorCodes.INDICATOR_IMMINENT_PERIL;
            case EMERGENCY -> FloorCodes.INDICATOR_EMERGENCY;
        };
        return FloorMessage.of(FloorMessageType.REQUEST)
                .withOptional(FloorField.PRIORITY, priority)
                .with(FloorField.INDICATOR, indicator)
                .withOptional(FloorField.FUNCTIONAL_ALIAS, alias.map(AliasId::toString));
    }

    private CompletableFuture<FloorStatus> ask(Status status, FloorMessage message) {
        enter(status);
        send(message);
        repeat(message, 1);
        return pending;
    }

    /** An operation that is overtaken by the next completes with the state that the next begins in. */
    private void enter(Status status) {
        CompletableFuture<FloorStatus> overtaken = pending;
        timer.cancel();
        pending = loop.tracked();
        state.set(own(status, 0));
        overtaken.complete(state.get());
    }

    private void repeat(FloorMessage message, int sent) {
        timer = loop.after(RESEND, () -> {
            if (sent < TRANSMISSIONS) {
                send(message);
                repeat(message, sent + 1);
            } else {
                fail(others, new TimeoutException("the floor control server does not answer"));
            }
        });
    }

    private void settle(FloorStatus next) {
        timer.cancel();
        state.set(next);
        pending.complete(next);
    }

    private void fail(FloorStatus next, Exception reason) {
        timer.cancel();
        state.set(next);
        pending.completeExceptionally(reason);
    }

    private FloorStatus own(Status status, int position) {
        return new FloorStatus(status, others.talker(), others.alias(), position);
    }

    private boolean is(Status status) {
        return state.get().status() == status;
    }

    private void send(FloorMessage message) {
        sender.accept(message.withSsrc(ssrc));
    }
}
