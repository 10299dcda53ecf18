package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bnd's baselining, against the released jars in {@code cnf/baseline}. A release copies its own jars there. */
class BaselineIT {
    private static final Path ROOT = Path.of(System.getProperty("callsign.root"));

    @ParameterizedTest
    @ValueSource(strings = {"api", "testkit"})
    void whatOutsidersUseOnlyGrowsAndItsVersionsSaySo(String bundle) throws Exception {
        String name = "org.callsign." + bundle;
        try (Stream<Path> built =
                        Files.list(ROOT.resolve("bundles").resolve(bundle).resolve("target"));
                Jar newer = new Jar(
                        built.filter(file -> file.getFileName().toString().matches(name + "-[\\d.]+(-SNAPSHOT)?\\.jar"))
                                .findAny()
                                .orElseThrow()
                                .toFile());
                Jar older =
                        new Jar(ROOT.resolve("cnf/baseline/" + name + ".jar").toFile());
                Processor reporter = new Processor()) {
            assertThat(new Baseline(reporter, new DiffPluginImpl()).baseline(newer, older, null))
                    .isNotEmpty()
                    .allSatisfy(change -> {
                        assertThat(change.packageDiff.getDelta())
                                .as("the change to %s", change.packageName)
                                .isNotIn(Delta.MAJOR, Delta.REMOVED);
                        assertThat(change.mismatch)
                                .as("%s needs version %s", change.packageName, change.suggestedVersion)
                                .isFalse();
                    });
        }
    }
}
