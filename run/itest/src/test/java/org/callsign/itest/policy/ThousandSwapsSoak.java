package org.callsign.itest.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.ports.policy.Verdict;
import org.junit.Test;
import org.osgi.framework.wiring.BundleWiring;

/** Takes a minute or two, so only {@code .ci/run swaps} runs it. */
public class ThousandSwapsSoak extends PolicyTestBase {
    @Test
    public void oldClassLoadersAreCollectedAndThreadsStayFlat() throws Exception {
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        copy(CFG, "unused=1".getBytes(UTF_8));
        swap(0, 50, loaders);
        int threads = ManagementFactory.getThreadMXBean().getThreadCount();

        swap(50, 1001, loaders);

        soon().pollInterval(Duration.ofMillis(200)).untilAsserted(() -> {
            System.gc();
            assertThat(loaders.subList(0, 1000).stream()
                            .filter(loader -> !loader.refersTo(null))
                            .count())
                    .isZero();
            assertThat(ManagementFactory.getThreadMXBean().getThreadCount()).isLessThanOrEqualTo(threads + 2);
        });
        assertThat(loaders.get(1000).get()).isNotNull();
    }

    private void swap(int from, int to, List<WeakReference<ClassLoader>> loaders) throws Exception {
        for (int swap = from; swap < to; swap++) {
            deploy(rule("swap " + swap), "swap " + swap);
            assertThat(resolve(false)).isEqualTo(Verdict.DENY);
            soon().until(() -> ruleBundles().size() == 1);
            loaders.add(new WeakReference<>(
                    ruleBundles().get(0).adapt(BundleWiring.class).getClassLoader()));
        }
    }
}
