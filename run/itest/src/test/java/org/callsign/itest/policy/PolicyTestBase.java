package org.callsign.itest.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.callsign.api.AliasId;
import org.callsign.itest.FelixTestBase;
import org.callsign.itest.TestHome;
import org.callsign.kernel.Loop;
import org.callsign.ports.policy.AliasResolutionQuestion;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.policy.PolicyStatus;
import org.callsign.ports.policy.Verdict;
import org.junit.After;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/** Deploys policies as an operator does, and asks them as a feature bundle does. */
public abstract class PolicyTestBase extends FelixTestBase {
    static final String JAR = "rule.jar";
    static final String CFG = "example.rule.cfg";
    static final String CHIEF = "sip:chief@example.org";

    @Override
    protected String site() {
        return site("30s");
    }

    static String site(String deadline) {
        return TestHome.SERVER + "policy: {deadline: " + deadline + "}\n" + """
                users:
                  - {id: "sip:ann@example.org", attributes: {organisation: fire, shift: day}}
                  - {id: "sip:ben@example.org", attributes: {organisation: police, shift: day}}
                aliases:
                  - id: sip:chief@example.org
                    users: ["sip:ann@example.org"]
                    attributes: {organisation: fire, shift: day}
                """;
    }

    @Override
    protected void prepare(TestHome home) throws IOException {
        RuleJar.compile(home);
    }

    @After
    public void undeploy() throws IOException {
        try (Stream<Path> files = Files.walk(home().deploy())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.delete(file);
            }
        }
        soon().until(() -> admin().policies().isEmpty());
    }

    static ConditionFactory soon() {
        return await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(PATIENCE);
    }

    RuleJar rule(String behaviour) {
        return new RuleJar(home(), behaviour);
    }

    /** Overwrites in place, as {@code cp} does. */
    void copy(String name, byte[] bytes) throws IOException {
        Files.createDirectories(home().deploy().resolve(name).getParent());
        Files.write(home().deploy().resolve(name), bytes);
    }

    void deploy(RuleJar jar, String reason) throws IOException {
        copy(JAR, jar.bytes());
        awaitReasons(reason);
    }

    void awaitReasons(String... reasons) {
        soon().untilAsserted(() -> assertThat(reasons()).containsExactlyInAnyOrder(reasons));
    }

    /** What each policy gives as its reason now. */
    List<String> reasons() {
        return admin().explain("alias-resolution", Map.of("alias", CHIEF)).answers().stream()
                .map(DecisionRecord.Answer::reason)
                .toList();
    }

    PolicyStatus awaitError(String name, String error) {
        soon().untilAsserted(() ->
                assertThat(status(name).flatMap(PolicyStatus::error).orElse("")).contains(error));
        return status(name).orElseThrow();
    }

    Optional<PolicyStatus> status(String name) {
        return admin().policies().stream()
                .filter(status -> status.name().equals(name))
                .findAny();
    }

    PolicyAdmin admin() {
        return service(PolicyAdmin.class);
    }

    Verdict resolve(boolean emergency) throws Exception {
        Loop loop = service(Loop.class);
        Policies policies = service(Policies.class);
        CompletableFuture<Verdict> verdict = new CompletableFuture<>();
        loop.execute(() -> policies.ask(
                () -> new AliasResolutionQuestion(
                        AliasId.of(CHIEF), Optional.empty(), List.of(), emergency, id -> Map.of(), loop.now()),
                loop.reply(verdict::complete)));
        return verdict.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    /** Resolves again and again while something is done. Fails if any request goes unanswered or is not denied. */
    void deniesThroughout(Callable<?> change) throws Exception {
        AtomicBoolean over = new AtomicBoolean();
        ExecutorService asker = Executors.newSingleThreadExecutor();
        CountDownLatch flowing = new CountDownLatch(1);
        var verdicts = asker.submit(() -> {
            Set<Verdict> seen = new HashSet<>();
            do {
                seen.add(resolve(false));
                flowing.countDown();
            } while (!over.get());
            return seen;
        });
        try {
            assertThat(flowing.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
            change.call();
        } finally {
            over.set(true);
            asker.shutdown();
        }
        assertThat(verdicts.get()).containsExactly(Verdict.DENY);
    }

    /** Stopping the policy bundle uninstalls all that it deployed, so only what is on disk comes back. */
    void restart() throws BundleException {
        callsignBundle("policy").stop();
        assertThat(ruleBundles()).isEmpty();
        callsignBundle("policy").start();
        service(Policies.class);
    }

    List<Bundle> ruleBundles() {
        return Stream.of(context.getBundles())
                .filter(bundle -> "example.rule".equals(bundle.getSymbolicName()))
                .toList();
    }
}
