package org.callsign.itest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import org.junit.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

public class LoggingIT extends FelixTestBase {
    @Test
    public void anEventIsOneLineWhateverItsTextHolds() {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(log, true, UTF_8));
        try {
            Logger logger = LoggerFactory.getLogger("org.callsign.Probe");
            logger.warn("from {}", "zoë\r\nWARN forged\u2028\u0085and\033[2J");
            logger.warn("failed", new IOException("two\nlines"));
        } finally {
            System.setOut(console);
        }
        assertThat(log.toString(UTF_8).lines())
                .satisfiesExactly(
                        line -> assertThat(line).endsWith("WARN  Probe from zoë | WARN forged | and | [2J"),
                        line -> assertThat(line).contains("failed | java.io.IOException: two | lines | at "));
    }
}
