package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class NonInviteServerTransactionsTest {
    private static final UUID FIRST = new UUID(0, 1);
    private static final UUID SECOND = new UUID(0, 2);
    private static final byte[] RESPONSE = new byte[1000];

    private Duration now = Duration.ZERO;
    private final NonInviteServerTransactions transactions = new NonInviteServerTransactions(() -> now.toNanos());

    private void at(int seconds) {
        now = Duration.ofSeconds(seconds);
        transactions.expire();
    }

    @Test
    void aTransactionLastsFromTheRequestUntilRetransmissionsEnd() {
        transactions.begin(FIRST);
        assertThat(transactions.of(FIRST).orElseThrow()).isEmpty();
        at(10);
        transactions.answered(FIRST, RESPONSE);
        transactions.begin(SECOND);

        at(31);
        assertThat(transactions.of(FIRST)).containsSame(RESPONSE);
        at(32);
        assertThat(transactions.of(FIRST)).isEmpty();
        assertThat(transactions.of(SECOND)).isPresent();
        at(42);
        assertThat(transactions.count()).isZero();
        assertThat(transactions.bytes()).isZero();
    }

    @Test
    void anAnswerThatComesTooLateIsNotKept() {
        transactions.begin(FIRST);
        at(32);
        transactions.answered(FIRST, RESPONSE);

        assertThat(transactions.of(FIRST)).isEmpty();
        assertThat(transactions.bytes()).isZero();
    }
}
