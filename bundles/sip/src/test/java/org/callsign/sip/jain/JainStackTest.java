package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import gov.nist.core.CommonLogger;
import gov.nist.javax.sip.ListeningPointImpl;
import gov.nist.javax.sip.ReleaseReferencesStrategy;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What {@link JainStack} relies on in JAIN-SIP's set-up and shutdown. Recheck these when upgrading JAIN-SIP. */
class JainStackTest {
    /** JAIN-SIP ignores a property whose name it does not know. */
    @Test
    void theStackObeysItsProperties() throws Exception {
        try (JainStackFixture fixture = new JainStackFixture()) {
            JainStack stack = fixture.stack;

            assertThat(stack.getMessageParserFactory()).isInstanceOf(JainMessageParser.class);
            assertThat(fixture.configuredTimer).isInstanceOf(JainTimerWheel.class);
            assertThat(stack.getRouter((PlainRequest) JainStackFixture.parse("BYE sip:a.org SIP/2.0\r\n\r\n")))
                    .isInstanceOf(FlowRouter.class);
            assertThat(stack.isReEntrantListener()).isTrue();
            assertThat(stack.isCancelClientTransactionChecked()).isFalse();
            assertThat(stack.isAutomaticDialogErrorHandlingEnabled()).isFalse();
            assertThat(stack.isDeliverUnsolicitedNotify()).isTrue();
            assertThat(stack.getReleaseReferencesStrategy()).isEqualTo(ReleaseReferencesStrategy.Normal);
        }
    }

    /** JAIN-SIP's own loggers need Log4j, and would write credentials to the log. */
    @Test
    void everyLoggerOfTheStackIsOurs() throws Exception {
        try (JainStackFixture fixture = new JainStackFixture()) {
            assertThat(fixture.stack.getServerLogger()).isInstanceOf(JainStackLogger.class);
            assertThat(CommonLogger.legacyLogger).isInstanceOf(JainStackLogger.class);
            assertThat(CommonLogger.getLogger(JainStack.class).getLoggerName())
                    .isEqualTo(JainStackLogger.class.getName());
        }
    }

    @Test
    void theStackUsesOurMessageProcessorAndSoOpensNoSocket() throws Exception {
        try (JainStackFixture fixture = new JainStackFixture()) {
            ListeningPointImpl point =
                    (ListeningPointImpl) fixture.stack.getListeningPoints().next();

            assertThat(point.getMessageProcessor()).isInstanceOf(JainMessageProcessor.class);
        }
    }

    /** {@code stopStack} calls {@code closeAllSockets}, stops the timer, and then sleeps. */
    @Test
    void stoppingInterruptsTheSleepAndLeavesTheThreadUninterrupted() throws Exception {
        JainStackFixture fixture = new JainStackFixture();

        fixture.close();

        assertThat(Thread.interrupted()).isFalse();
        assertThat(fixture.timer.stoppedWhileInterrupted).isTrue();
    }

    @Test
    void stoppingEndsTheEventScannersThread() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        JainStackFixture fixture = new JainStackFixture();
        List<Thread> scanners = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread) && thread.getName().contains("EventScanner"))
                .toList();
        assertThat(scanners).hasSize(1);
        await().until(() -> scanners.get(0).getState() == Thread.State.WAITING);

        fixture.close();

        await().until(() -> !scanners.get(0).isAlive());
    }
}
