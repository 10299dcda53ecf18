package org.callsign.itest.sockets;

import static org.assertj.core.api.Assertions.assertThat;

import org.callsign.itest.CallsignProcess;
import org.junit.jupiter.api.Test;

class DemoIT {
    @Test
    void theDemoTellsItsWholeStory() throws Exception {
        assertThat(CallsignProcess.run("demo").awaitExit(0))
                .containsSubsequence(
                        "digest challenge",
                        "aliases: chief activated",
                        "first-to-answer to chief",
                        "CANCEL",
                        "Floor Granted",
                        "is in force",
                        "100 function not allowed due to local policy",
                        "Floor Granted",
                        "BYE",
                        "All went as told")
                .doesNotContain("Exception", "DEBUG");
    }
}
