package org.callsign.registration;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.callsign.api.UserId;
import org.callsign.kernel.Reply;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;

/**
 * Checks access tokens off the loop. Where the site has no {@code tokens}, it starts no thread and loads no JOSE class.
 */
@Component(
        service = AccessTokens.class,
        configurationPid = TokenSection.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class AccessTokens {
    private static final int MAX_WAITING = 10_000;

    private final Executor executor;
    private final @Nullable TokenVerifier verifier;

    /** What a token turned out to be. */
    sealed interface Finding {}

    record Valid(UserId user) implements Finding {}

    /** @param cause in our own words, with nothing of the token in them */
    record Invalid(String cause) implements Finding {}

    /** It cannot be checked at present. */
    record Unchecked(String cause) implements Finding {}

    @Activate
    public AccessTokens(TokenSection section) {
        this(
                section,
                new ThreadPoolExecutor(
                        0,
                        1,
                        1,
                        TimeUnit.MINUTES,
                        new LinkedBlockingQueue<>(MAX_WAITING),
                        task -> new Thread(task, "callsign-tokens")));
    }

    public AccessTokens(TokenSection section, Executor executor) {
        if (section.jwks().isEmpty() && !(section.issuer() + section.audience()).isEmpty()) {
            throw new IllegalArgumentException("tokens.jwks is missing: no token can be checked without keys");
        }
        this.executor = executor;
        verifier = section.jwks().isEmpty() ? null : new TokenVerifier(section);
        if (verifier != null) {
            executor.execute(verifier::prepare);
        }
    }

    @Deactivate
    void stop() {
        if (executor instanceof ExecutorService own) {
            own.shutdownNow();
        }
    }

    /** Whether nothing is bound without a token. */
    boolean required() {
        return verifier != null;
    }

    /** Answers exactly once. Only where tokens are {@link #required}. */
    void check(String token, Instant now, Reply<Finding> reply) {
        TokenVerifier present = requireNonNull(verifier);
        try {
            executor.execute(() -> {
                Finding finding = new Invalid("it cannot be read");
                try {
                    finding = present.verify(token, now);
                } finally {
                    reply.send(finding);
                }
            });
        } catch (RejectedExecutionException full) {
            reply.send(new Unchecked("too many access tokens await their check"));
        }
    }
}
