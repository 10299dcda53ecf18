package org.callsign.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.callsign.events.ClientSubscriptionMachine.Action;
import org.callsign.events.ClientSubscriptionMachine.Answered;
import org.callsign.events.ClientSubscriptionMachine.End;
import org.callsign.events.ClientSubscriptionMachine.Event;
import org.callsign.events.ClientSubscriptionMachine.Notified;
import org.callsign.events.ClientSubscriptionMachine.Report;
import org.callsign.events.ClientSubscriptionMachine.Signal;
import org.callsign.events.ClientSubscriptionMachine.Simple;
import org.callsign.events.ClientSubscriptionMachine.StartTimer;
import org.callsign.events.ClientSubscriptionMachine.State;
import org.callsign.events.ClientSubscriptionMachine.Step;
import org.callsign.events.ClientSubscriptionMachine.Terminated;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each row gives the events after the initial SUBSCRIBE was sent, and the actions of the last one. {@code 200} answers
 * that SUBSCRIBE and {@code re:200} a refresh, each granting 600 s. {@code notify:60} has 60 s left, {@code timeout:9}
 * terminates with a {@code retry-after} of 9 s, and {@code wait:30} lets 30 s pass.
 */
class ClientSubscriptionMachineTest {
    private State state = State.INITIAL;
    private long now;

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200                               | timer:300 report
            notify:60                         | ''
            notify:60 200                     | timer:30 report
            200 notify:60                     | timer:30
            200 wait:100 notify:9000          | timer:200
            200 notify:0                      | timer:1
            200 notify:60 REFRESH SENT re:200 | timer:300
            """)
    void refreshesHalfwayThroughTheShortestLifetime(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200 REFRESH             | SUBSCRIBE
            200 REFRESH SENT        | STOP_TIMER
            REFRESH                 | ''
            REFRESH 200             | timer:0 report
            REFRESH 200 SENT re:200 | timer:300
            200 ENDED               | STOP_TIMER
            200 ENDED REFRESH       | ''
            """)
    void sendsOneSubscribeAtATime(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200 notify:600 wait:29 PROBED | ''
            200 notify:600 wait:30 PROBED | SUBSCRIBE
            PROBED 200                    | timer:300 report
            503 wait:30 PROBED            | ''
            """)
    void probesOnlyWhatIsIdleAndHealthy(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            503                      | timer:1 report
            480                      | timer:1 report
            503 SENT 408 SENT 408    | timer:4 report
            503 SENT 200 SENT re:503 | timer:1
            403                      | timer:1 report end:REJECTED
            404                      | timer:1 report end:NORESOURCE
            200 SENT re:481          | timer:1 REPLACE_DIALOG
            200 SENT re:480          | timer:1 REPLACE_DIALOG
            """)
    void backsOffAfterATemporaryFailureAndActsOnARefusal(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
            200 rejected:0           | end:REJECTED
            200 noresource:0         | end:NORESOURCE
            200 deactivated:0        | DROP_DIALOG timer:1
            200 timeout:9            | DROP_DIALOG timer:9
            timeout:0 REFRESH        | SUBSCRIBE
            timeout:0 SENT timeout:0 | DROP_DIALOG timer:2
            200 ENDED timeout:0      | ''
            """)
    void subscribesAgainUnlessTheTerminationIsFinal(String events, String expected) {
        assertThat(after(events)).isEqualTo(expected);
    }

    private String after(String events) {
        List<Action> last = List.of();
        for (String word : ("SENT " + events).split(" ", -1)) {
            if (word.startsWith("wait:")) {
                now += Duration.ofSeconds(number(word)).toNanos();
            } else {
                Step step = ClientSubscriptionMachine.next(state, event(word), now);
                state = step.state();
                last = step.actions();
            }
        }
        return String.join(
                " ", last.stream().map(ClientSubscriptionMachineTest::describe).toList());
    }

    private static Event event(String word) {
        if (Character.isUpperCase(word.charAt(0))) {
            return Signal.valueOf(word);
        }
        if (Character.isDigit(word.charAt(0)) || word.startsWith("re:")) {
            return new Answered(SipResponse.of(number(word)).with("Expires", "600"), !word.startsWith("re:"));
        }
        if (word.startsWith("notify:")) {
            return new Notified(OptionalLong.of(number(word)));
        }
        String reason = word.substring(0, word.indexOf(':')).toUpperCase(Locale.ROOT);
        return new Terminated(TerminationReason.valueOf(reason), Duration.ofSeconds(number(word)));
    }

    private static int number(String word) {
        return Integer.parseInt(word.substring(word.indexOf(':') + 1));
    }

    private static String describe(Action action) {
        if (action instanceof StartTimer start) {
            return "timer:" + start.delay().toSeconds();
        }
        if (action instanceof End end) {
            return "end:" + end.reason();
        }
        return action instanceof Report ? "report" : ((Simple) action).name();
    }
}
