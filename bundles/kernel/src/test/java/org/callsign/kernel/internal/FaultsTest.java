package org.callsign.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Faults;
import org.junit.jupiter.api.Test;

class FaultsTest {
    private static final Fault NO_PORTS = new Fault("media", "no_ports", "all ports are in use");

    private final LoopEngineFixture fixture = new LoopEngineFixture();
    private final BundleLoop media = fixture.bundle();
    private final Faults admin = fixture.bundle().faults();

    @Test
    void aFaultShowsUntilItsOwnBundleClearsIt() {
        media.faults().raise("ports", NO_PORTS);
        admin.clear("ports");
        fixture.pass(Duration.ofHours(1));
        assertThat(admin.current()).containsExactly(NO_PORTS);

        media.faults().clear("ports");
        assertThat(admin.current()).isEmpty();
    }

    @Test
    void aFaultEndsWithItsBundle() {
        media.faults().raise("ports", NO_PORTS);
        media.close();

        assertThat(admin.current()).isEmpty();
    }

    @Test
    void aRefusalShowsFor30SecondsWhateverTheDateDoesAndStaysCounted() {
        media.faults().refused(NO_PORTS);
        fixture.pass(Duration.ofSeconds(20));
        media.faults().refused(NO_PORTS);
        fixture.dateCorrection = Duration.ofHours(-1);
        fixture.pass(Duration.ofSeconds(29));
        assertThat(admin.current()).containsExactly(NO_PORTS);

        fixture.pass(Duration.ofSeconds(1));
        assertThat(admin.current()).isEmpty();
        assertThat(admin.refusals()).containsExactly(new Faults.Count("media", "no_ports", 2));
    }

    @Test
    void aReaderThatIsInterruptedStopsWaitingForAStuckLoop() throws Exception {
        List<String> ran = new ArrayList<>();
        FutureTask<Boolean> reading = new FutureTask<>(() -> media.call(() -> ran.add("step")));
        Thread reader = new Thread(reading);
        reader.start();
        reader.interrupt();

        assertThatThrownBy(() -> reading.get(30, TimeUnit.SECONDS)).hasCauseInstanceOf(CancellationException.class);
        fixture.run();
        assertThat(ran).isEmpty();
    }
}
