package org.callsign.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.callsign.events.ServerSubscriptionMachine.Action;
import org.callsign.events.ServerSubscriptionMachine.Answered;
import org.callsign.events.ServerSubscriptionMachine.Event;
import org.callsign.events.ServerSubscriptionMachine.Notify;
import org.callsign.events.ServerSubscriptionMachine.Published;
import org.callsign.events.ServerSubscriptionMachine.Remove;
import org.callsign.events.ServerSubscriptionMachine.Retry;
import org.callsign.events.ServerSubscriptionMachine.Signal;
import org.callsign.events.ServerSubscriptionMachine.Simple;
import org.callsign.events.ServerSubscriptionMachine.State;
import org.callsign.events.ServerSubscriptionMachine.Step;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each row gives the events after a subscription's first NOTIFY was sent, and the action of the last one. A number is a
 * response, with {@code +} if the event package has more to send, and {@code p1} is a PUBLISH with that {@code p-id}.
 */
class ServerSubscriptionMachineTest {
    private State state = State.INITIAL;
    private Optional<String> causeInFlight = Optional.empty();

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200                                | NONE
            200 STEP                           | NONE
            200 ROUND                          | NONE
            200 CHANGED                        | JOIN_ROUND
            200 CHANGED STEP                   | NONE
            200 CHANGED ROUND                  | partial
            CHANGED ROUND                      | NONE
            CHANGED ROUND 200                  | JOIN_ROUND
            200 CHANGED CHANGED ROUND SENT 200 | NONE
            200+                               | partial
            200 CHANGED ENDED ROUND            | NONE
            """)
    void keepsOneNotifyInFlightAndMergesChanges(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200 p1                           | SCHEDULE_STEP
            200 p1 STEP                      | partial p1
            p1 p2 STEP                       | NONE
            p1 p2 200                        | partial p1
            p1 p2 200 SENT 200               | partial p2
            p1 p2 200 SENT 200 SENT 200      | NONE
            CHANGED p1 200 SENT 200          | NONE
            p1 p2 200 NOT_SENT STEP          | NONE
            p1 p2 200 SENT 503 CHANGED ROUND | full p1
            """)
    void givesEachPublishItsOwnNotifyWithoutARound(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200 SUBSCRIBED STEP | full
            SUBSCRIBED 200      | full
            200 MOVED           | NONE
            MOVED STEP          | full
            408 MOVED STEP      | full
            PROBED              | NONE
            200 PROBED STEP     | partial
            """)
    void sendsTheFullStateAfterARefreshOrAMoveThatLostANotify(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            408                                             | retry 1
            408 CHANGED ROUND SENT 503                      | retry 2
            408 CHANGED ROUND SENT 200 PROBED STEP SENT 408 | retry 1
            SUBSCRIBED 408 STEP                             | NONE
            481                                             | forgotten
            480                                             | remove
            404                                             | remove
            513                                             | END_AS_TOO_LARGE
            415                                             | NONE
            415+                                            | full
            """)
    void retriesATemporaryFailureAndEndsOnAFatalOne(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @Test
    void dropsTheOldestCauseAtTheLimit() {
        for (int i = 0; i <= ServerSubscriptionMachine.MAX_CAUSES; i++) {
            apply("p" + i);
        }

        assertThat(state.causes()).hasSize(ServerSubscriptionMachine.MAX_CAUSES).startsWith("p1");
    }

    @Test
    void givesUpAfterTooManyFailuresInARow() {
        String oneFailure = "408 CHANGED ROUND SENT ";

        assertThat(after(oneFailure.repeat(ServerSubscriptionMachine.MAX_FAILURES - 1) + "408"))
                .isEqualTo("retry 64");
        assertThat(after("408")).isEqualTo("remove");
    }

    private String after(String events) {
        Action last = Simple.NONE;
        for (String word : ("SUBSCRIBED STEP SENT " + events).split(" ", -1)) {
            last = apply(word);
        }
        if (last instanceof Notify notify) {
            return (notify.follows() ? "partial" : "full")
                    + notify.cause().map(cause -> " " + cause).orElse("");
        }
        if (last instanceof Remove removal) {
            return removal.forgotten() ? "forgotten" : "remove";
        }
        return last instanceof Retry retry ? "retry " + retry.delay().toSeconds() : ((Simple) last).name();
    }

    private Action apply(String word) {
        Step step = ServerSubscriptionMachine.next(state, event(word));
        state = step.state();
        if (step.action() instanceof Notify notify) {
            causeInFlight = notify.cause();
        }
        return step.action();
    }

    private Event event(String word) {
        if (Character.isDigit(word.charAt(0))) {
            SipResponse response = SipResponse.of(Integer.parseInt(word.substring(0, 3)));
            return new Answered(response, causeInFlight, word.endsWith("+"));
        }
        return word.startsWith("p") ? new Published(word) : Signal.valueOf(word);
    }
}
