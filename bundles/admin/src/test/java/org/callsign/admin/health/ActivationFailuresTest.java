package org.callsign.admin.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.BindException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ActivationFailuresTest {
    static String trace(Throwable thrown) {
        StringWriter text = new StringWriter();
        new InvocationTargetException(thrown).printStackTrace(new PrintWriter(text));
        return text.toString();
    }

    private static String describe(Throwable thrown) {
        return ActivationFailures.describe(Map.of("Sip", trace(thrown)));
    }

    @Test
    void keepsEveryLineOfAMessageAndNoFrame() {
        assertThat(describe(new IllegalStateException("site.yaml:4: one\nsite.yaml:9: two")))
                .isEqualTo("site.yaml:4: one\nsite.yaml:9: two");
    }

    @Test
    void addsACauseOnlyWhenItSaysMore() {
        BindException cause = new BindException("Address already in use");
        assertThat(describe(new IOException("cannot listen", cause)))
                .isEqualTo("cannot listen: Address already in use");
        assertThat(describe(new IOException("udp: Address already in use", cause)))
                .isEqualTo("udp: Address already in use");
        assertThat(describe(new IOException("udp: " + cause, cause))).isEqualTo("udp: Address already in use");
        assertThat(describe(new UncheckedIOException(cause))).isEqualTo("Address already in use");
    }

    @Test
    void namesTheComponentWhenTheMessageCannotStandAlone() {
        assertThat(describe(new NullPointerException())).isEqualTo("Sip failed with java.lang.NullPointerException");
        assertThat(describe(new IllegalStateException())).isEqualTo("Sip did not activate");
    }

    @Test
    void leavesOutFailuresThatFollowFromAnother() {
        String knockOn = trace(new Exception("Cannot create component instance due to failure to bind reference sip"));
        assertThat(ActivationFailures.describe(Map.of("Alias", knockOn, "Sip", trace(new IOException("no port")))))
                .isEqualTo("no port");
    }
}
