package org.callsign.store.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The {@code store} section of the site.
 *
 * @param server the controlling PSI, which tells servers apart in a shared database
 */
public record StoreSettings(
        Path home,
        String server,
        String url,
        Optional<String> user,
        Optional<String> password,
        Duration lease,
        WhenLost whenLost) {
    private static final String SQLITE = "jdbc:sqlite:";
    private static final Duration DEFAULT_LEASE = Duration.ofSeconds(2);

    /** What the node in charge does when it cannot reach the database. */
    public enum WhenLost {
        /** Fences if a standby has been seen lately, and otherwise serves. */
        AUTO,
        /** Goes on from memory, at the risk that a standby takes over too. */
        SERVE,
        /** Stops before a standby may take over. */
        FENCE
    }

    /** Reads the properties of the PID {@code org.callsign.store}. */
    public static StoreSettings of(Map<String, ?> properties) {
        Function<String, Optional<String>> text = key ->
                Optional.ofNullable(properties.get(key)).map(Object::toString).filter(value -> !value.isEmpty());
        Function<String, String> required = key ->
                text.apply(key).orElseThrow(() -> new IllegalArgumentException("the store's " + key + " is not set"));
        String url = text.apply("url").orElse(SQLITE + "data/callsign.db");
        return new StoreSettings(
                Path.of(required.apply("home")),
                url.startsWith(SQLITE) ? "" : required.apply("server"),
                url,
                text.apply("user"),
                text.apply("password"),
                text.apply("lease").map(Long::parseLong).map(Duration::ofMillis).orElse(DEFAULT_LEASE),
                WhenLost.valueOf(text.apply("when-lost").orElse("auto").toUpperCase(Locale.ROOT)));
    }

    /** The database that these settings choose. Nothing is opened yet. */
    public Database database() {
        if (!url.startsWith(SQLITE)) {
            return new PostgresDatabase(this);
        }
        String file = url.substring(SQLITE.length());
        if (!file.matches("[^:?]+")) {
            throw new IllegalArgumentException(
                    "store.url must look like jdbc:sqlite:data/callsign.db, without options");
        }
        return new SqliteDatabase(home.resolve(file));
    }

    /** Leaves out the password, and the URL, which may hold one. */
    @Override
    public String toString() {
        return "Settings[" + home + "]";
    }
}
