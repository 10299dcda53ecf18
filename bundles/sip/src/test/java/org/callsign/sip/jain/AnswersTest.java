package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class AnswersTest {
    private static final UUID FIRST = new UUID(0, 1);
    private static final UUID SECOND = new UUID(0, 2);
    private static final byte[] RESPONSE = new byte[1000];

    private Duration now = Duration.ZERO;
    private final Answers answers = new Answers(() -> now.toNanos());

    private void at(int seconds) {
        now = Duration.ofSeconds(seconds);
        answers.expire();
    }

    @Test
    void aRequestIsKnownBeforeItsAnswerAndUntilItsSenderStopsRepeatingIt() {
        answers.begin(FIRST);
        assertThat(answers.of(FIRST).orElseThrow()).isEmpty();
        at(10);
        answers.answered(FIRST, RESPONSE);
        answers.begin(SECOND);

        at(31);
        assertThat(answers.of(FIRST)).containsSame(RESPONSE);
        at(32);
        assertThat(answers.of(FIRST)).isEmpty();
        assertThat(answers.of(SECOND)).isPresent();
        at(42);
        assertThat(answers.count()).isZero();
        assertThat(answers.bytes()).isZero();
    }

    @Test
    void anAnswerThatComesTooLateIsNotKept() {
        answers.begin(FIRST);
        at(32);
        answers.answered(FIRST, RESPONSE);

        assertThat(answers.of(FIRST)).isEmpty();
        assertThat(answers.bytes()).isZero();
    }
}
