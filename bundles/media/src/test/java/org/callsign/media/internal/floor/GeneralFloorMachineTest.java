package org.callsign.media.internal.floor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row: the events in {@link FloorScript}'s shorthand, what the last of them sends, the state and the timers. */
class GeneralFloorMachineTest {
    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
        start                      | idle                     | IDLE               | T4 T7
        start T7                   | idle                     | IDLE               | T4 T7
        start T7 T7                | ''                       | IDLE               | T4
        start T4                   | inactive                 | IDLE               | T4 T7
        start A0a                  | deny A3                  | IDLE               | T4 T7
        start A0r                  | deny A5                  | IDLE               | T4 T7
        start -A                   | remind A                 | IDLE               | T4 T7
        start A0                   | granted A; taken         | TAKEN A            | T1
        start A0 start             | ''                       | TAKEN A            | T1
        start A0 A0                | granted A                | TAKEN A            | T1
        start A0 rtp               | ''                       | TAKEN A            | T1 T2
        start A0 rtp -A            | idle                     | IDLE               | T4 T7
        start A0 rtp T1            | idle                     | IDLE               | T4 T7
        start A0 xA                | idle                     | IDLE               | T4 T7
        start A0 rtp T2            | revoke A2                | PENDING_REVOKE A   | T3 T8
        start A0 rtp T2 T8         | revoke A2                | PENDING_REVOKE A   | T3 T8
        start A0 rtp T2 rtp        | ''                       | PENDING_REVOKE A   | T1 T3 T8
        start A0 rtp T2 A0         | ''                       | PENDING_REVOKE A   | T3 T8
        start A0 rtp T2 rtp T1     | idle                     | IDLE               | T4 T7
        start A0 rtp T2 T3         | idle                     | IDLE               | T4 T7
        start A0 rtp T2 xA         | idle                     | IDLE               | T4 T7
        """)
    void grantsRevokesAndFrees(String events, String messages, String state, String timers) {
        check(false, events, messages, state, timers);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
        start A5 B5n               | deny B1                  | TAKEN A            | T1
        start A5 B9r               | deny B5                  | TAKEN A            | T1
        start A5 B5                | place B1                 | TAKEN A:B          | T1
        start A5 B1 C1             | place C2                 | TAKEN A:BC         | T1
        start A5 B1 C2             | place C1                 | TAKEN A:CB         | T1
        start A5 B1 C1 B1          | place B1                 | TAKEN A:BC         | T1
        start A5 B1 C1 C3          | place C1                 | TAKEN A:CB         | T1
        start A5 B1 C1 D4          | deny D7                  | TAKEN A:BC         | T1
        start A5 B1 C1 ?C          | place C2                 | TAKEN A:BC         | T1
        start A5 ?C                | place C254               | TAKEN A            | T1
        start A5 B1 C1 -B          | remind B                 | TAKEN A:C          | T1
        start A5 B1 C1 xB          | ''                       | TAKEN A:C          | T1
        start A5 B1 C2 overdue     | deny B255                | TAKEN A:C          | T1
        start A5 B1 C1 rtp -A      | granted B; taken         | TAKEN B:C          | T1 T20
        start A5 B1 -A T20         | granted B                | TAKEN B            | T1 T20
        start A5 B1 -A T20 T20     | ''                       | TAKEN B            | T1
        start A5 B1 -A rtp         | ''                       | TAKEN B            | T1 T2
        start A5 cancel            | result 2                 | TAKEN A            | T1
        start A5 B1 C1 cancel      | cancelled B; cancelled C; result 0 | TAKEN A  | T1
        start A5 B1 C1 /C          | cancelled C; result 0    | TAKEN A:B          | T1
        start A5 B1 C1 /CD         | cancelled C; result 5    | TAKEN A:B          | T1
        start A5 B1 /D             | result 3                 | TAKEN A:B          | T1
        """)
    void queues(String events, String messages, String state, String timers) {
        check(false, events, messages, state, timers);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
        start A1 rtp B2            | revoke A4; place B1      | PENDING_REVOKE A:B   | T3 T8
        start A1 B2n               | revoke A4                | PENDING_REVOKE A:B   | T3 T8
        start A1 B2n B2n           | ''                       | PENDING_REVOKE A:B   | T3 T8
        start A1 B2n -A            | granted B; taken         | TAKEN B              | T1 T20
        start A1 B2n T3            | granted B; taken         | TAKEN B              | T1 T20
        start A1 B3 C2             | place C2                 | PENDING_REVOKE A:BC  | T3 T8
        start A1 B3 C3n            | deny C1                  | PENDING_REVOKE A:B   | T3 T8
        start A1 B3n C0en          | deny B1                  | PENDING_REVOKE A:C   | T3 T8
        start A1 B1 C1 D2          | revoke A4; place D1      | PENDING_REVOKE A:DBC | T3 T8
        start A9 B0p               | revoke A4; place B1      | PENDING_REVOKE A:B   | T3 T8
        start A9p B0e              | revoke A4; place B1      | PENDING_REVOKE A:B   | T3 T8
        start A0e B9p              | place B1                 | TAKEN A:B            | T1
        start A0e calm B1          | revoke A4; place B1      | PENDING_REVOKE A:B   | T3 T8
        start A9e B0eun            | revoke A4                | PENDING_REVOKE A:B   | T3 T8
        start A9e B5eun B0en       | ''                       | PENDING_REVOKE A:B   | T3 T8
        start A0 A0eu B9n          | deny B1                  | TAKEN A              | T1
        start A0 rtp T2 A0eun -A   | granted A; taken         | TAKEN A              | T1 T20
        start A0eu                 | granted A; taken         | TAKEN A              | T1 T20
        """)
    void preempts(String events, String messages, String state, String timers) {
        check(false, events, messages, state, timers);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
        A0i                        | ''                                | INITIALISING:A | ''
        A0i start                  | granted A; taken                  | TAKEN A        | T1 T20
        B0 A0i start               | granted A; taken; place B1        | TAKEN A:B      | T1 T20
        A5i A0 B1n start           | granted A; taken; deny B1         | TAKEN A        | T1 T20
        A1t B2t C0in start         | revoke A4; granted B; taken; deny C1 | TAKEN B     | T1 T20
        A1t -A start               | idle                              | IDLE           | T4 T7
        A0 B0 C0 D0                | deny D7                           | INITIALISING:ABC | ''
        start A1t                  | granted A; taken                  | TAKEN A        | T1 T20
        start A1 B9t               | revoke B4                         | TAKEN A        | T1
        """)
    void startsWithTheBestCandidate(String events, String messages, String state, String timers) {
        check(false, events, messages, state, timers);
    }

    @ParameterizedTest(name = "{0} -> {1}")
    @CsvSource(delimiter = '|', textBlock = """
        start A0 rtp B0n           | revoke A4; granted B; taken | TAKEN B         | T1
        start A0 B0r               | deny B5                     | TAKEN A         | T1
        start A0e B0               | deny B1                     | TAKEN A         | T1
        """)
    void cutsInWithNoGrace(String events, String messages, String state, String timers) {
        check(true, events, messages, state, timers);
    }

    private static void check(boolean cutIn, String events, String messages, String state, String timers) {
        FloorScript script = new FloorScript(new FloorRules(2, cutIn, 2, 2)).play(events);
        assertThat(List.of(script.messages(), script.state(), script.timers()))
                .containsExactly(messages, state, timers);
    }
}
