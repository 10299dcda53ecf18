package org.callsign.itest.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.PolicyStatus;
import org.callsign.ports.policy.Verdict;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

public class SwapIT extends PolicyTestBase {
    @Test
    public void fiftySwapsLeaveNoGapAndRestartNoOtherBundle() throws Exception {
        deploy(rule("first"), "first");
        Set<String> stopped = ConcurrentHashMap.newKeySet();
        context.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPED) {
                stopped.add(event.getBundle().getSymbolicName());
            }
        });

        deniesThroughout(() -> {
            for (int swap = 0; swap < 50; swap++) {
                // The version stays, rises and falls in turn.
                deploy(rule("swap " + swap).header("Bundle-Version", "1." + swap / 2 % 5), "swap " + swap);
            }
            return null;
        });

        assertThat(admin().decisions())
                .allSatisfy(decision -> assertThat(decision.answers())
                        .singleElement()
                        .extracting(DecisionRecord.Answer::answer)
                        .isEqualTo("deny"));
        soon().until(() -> ruleBundles().size() == 1);
        assertThat(stopped).containsExactly("example.rule");
    }

    @Test
    public void aConfigurationChangesWithoutAGapAndABrokenOneIsRefused() throws Exception {
        copy(CFG, "behaviour=one".getBytes(UTF_8));
        copy(JAR, rule("packed").bytes());
        assertThat(soon().until(this::reasons, reasons -> !reasons.isEmpty())).containsExactly("one");

        deniesThroughout(() -> {
            copy(CFG, "behaviour=two".getBytes(UTF_8));
            awaitReasons("two");
            copy(CFG, "behaviour=fail".getBytes(UTF_8));
            return awaitError(CFG, "told to fail");
        });
        restart();
        assertThat(reasons()).containsExactly("two");

        Files.delete(home().deploy().resolve(CFG));
        awaitReasons("packed");
    }

    @Test
    public void questionsWaitWhileABundleFromElsewhereIsUpdated() throws Exception {
        Bundle bundle = context.installBundle(
                "elsewhere",
                new ByteArrayInputStream(rule("first")
                        .without("Export-Package")
                        .header("Import-Package", "org.callsign.api.policy")
                        .bytes()));
        bundle.start();
        assertThat(status("example.rule").map(PolicyStatus::state)).hasValue(PolicyStatus.State.IN_FORCE);

        deniesThroughout(() -> {
            for (int update = 0; update < 10; update++) {
                bundle.update(new ByteArrayInputStream(rule("update " + update)
                        .without("Export-Package")
                        .header("Import-Package", "org.callsign.api.policy")
                        .bytes()));
                awaitReasons("update " + update);
            }
            return null;
        });

        bundle.stop();
        assertThat(reasons()).isEmpty();
        bundle.uninstall();
    }

    @Test
    public void aPolicyWaitsForItsLibraryAndFollowsIt() throws Exception {
        RuleJar library = rule("").without("Service-Component")
                .without("Import-Package")
                .header("Bundle-SymbolicName", "example.library")
                .header("Export-Package", "example.library");
        copy(
                JAR,
                rule("first")
                        .header("Import-Package", "org.callsign.api.policy, example.library")
                        .bytes());
        awaitError(JAR, "no bundle exports the package example.library");
        copy("the library.jar", library.bytes());
        awaitReasons("first");
        Bundle before = ruleBundles().get(0);

        deniesThroughout(() -> {
            copy("the library.jar", library.header("Bundle-Version", "2").bytes());
            return soon().until(before::getState, state -> state == Bundle.UNINSTALLED);
        });
    }

    @Test
    public void aShadowIsOnlyLoggedAndARollbackIsOneCall() throws Exception {
        deploy(rule("first"), "first");
        assertThatThrownBy(() -> admin().rollback(JAR)).hasMessage("rule.jar has no earlier version to go back to");
        deploy(rule("second"), "second");
        copy("shadow/" + JAR, rule("allow").bytes());
        awaitReasons("second", "");

        assertThat(resolve(false)).isEqualTo(Verdict.DENY);
        soon().until(() -> admin().decisions().stream()
                .anyMatch(decision -> decision.shadowOutcome().equals(Optional.of("allow"))));

        restart();
        assertThat(admin().rollback(JAR).error()).isEmpty();
        assertThat(reasons()).containsExactlyInAnyOrder("first", "");
    }
}
