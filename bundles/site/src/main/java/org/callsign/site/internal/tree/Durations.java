package org.callsign.site.internal.tree;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time, as {@code 1m30s} or as XML Schema's {@code PT1M30S}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,9})?) *(ms|min|s|m|h|d) *");
    private static final Pattern ISO = Pattern.compile("p(?:0+y)?(?:0+m)?([0-9]+d)?(?:t([0-9.hms]+))?");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

    /** From a millisecond to a year. */
    public static final ValueType<Duration> POSITIVE = between("1ms", "365d");

    /** A limit that may be lifted: zero stands for none. */
    public static final ValueType<Optional<Duration>> LIMIT =
            between("0s", "365d").map(duration -> Optional.of(duration).filter(limit -> !limit.isZero()));

    /** A limit whose timer always runs: zero stands for a year. */
    public static final ValueType<Duration> TIMER_LIMIT = LIMIT.map(limit -> limit.orElse(Duration.ofDays(365)));

    private Durations() {}

    public static ValueType<Duration> between(String min, String max) {
        Duration least = parse(min).orElseThrow();
        Duration most = parse(max).orElseThrow();
        return ValueTypes.scalar("a duration with its unit, such as 500ms, 30s, 10m or 1h", Durations::parse)
                .refusing(
                        duration -> duration.compareTo(least) < 0 || duration.compareTo(most) > 0,
                        "must be from " + min + " to " + max);
    }

    private static Optional<Duration> parse(String written) {
        String text = written.toLowerCase(Locale.ROOT);
        Matcher iso = ISO.matcher(text);
        if (iso.matches()) {
            text = Objects.toString(iso.group(1), "") + Objects.toString(iso.group(2), "");
        }
        Matcher part = PART.matcher(text);
        Duration total = Duration.ZERO;
        int end = 0;
        while (part.region(end, text.length()).lookingAt()) {
            BigDecimal unit = BigDecimal.valueOf(requireNonNull(MILLIS.get(part.group(2))));
            total = total.plusMillis(
                    new BigDecimal(part.group(1)).multiply(unit).longValue());
            end = part.end();
        }
        return end > 0 && end == text.length() ? Optional.of(total) : Optional.empty();
    }
}
