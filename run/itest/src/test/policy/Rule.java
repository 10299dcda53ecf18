package example.rule;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.AliasResolutionPolicy;
import org.callsign.api.policy.Decision;

/** Does what its configuration says, or else the file "behaviour" in its jar. Any other word is a reason to deny. */
public final class Rule implements AliasResolutionPolicy {
    private volatile String behaviour;

    public void activate(Map<String, Object> configuration) throws IOException {
        try (InputStream packed = Rule.class.getResourceAsStream("/behaviour")) {
            behaviour = (String) configuration.getOrDefault("behaviour", new String(packed.readAllBytes()));
        }
        if (behaviour.equals("fail")) {
            throw new IllegalStateException("told to fail");
        }
    }

    public void deactivate() {
        behaviour = "allow"; // So that a test notices a question put to a stopped policy.
    }

    @Override
    public Decision decide(AliasResolution request) {
        return switch (behaviour) {
            case "allow" -> Decision.allow();
            case "throw" -> throw new IllegalStateException("told to throw");
            case "hang" -> hang();
            case "exit" -> {
                System.exit(3);
                yield Decision.allow();
            }
            default -> Decision.deny(behaviour);
        };
    }

    private static Decision hang() {
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Decision.allow();
    }
}
