package org.callsign.codec.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes simple values. Text that is no such value gives an {@link IllegalArgumentException}. */
public final class SimpleValues {
    public static final int MAX_PORT = 65_535;
    public static final long MAX_UNSIGNED_INT = 0xFFFF_FFFFL;

    private static final Pattern DIGITS = Pattern.compile("\\+?\\d{1,18}");

    private SimpleValues() {}

    /** The text without surrounding white space, unless nothing is left: an empty value counts as absent. */
    public static Optional<String> text(@Nullable String text) {
        return text == null || text.isBlank() ? Optional.empty() : Optional.of(text.strip());
    }

    public static String required(String what, @Nullable String text) {
        return text(text).orElseThrow(() -> new IllegalArgumentException("no " + what));
    }

    public static boolean bool(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw new IllegalArgumentException("neither true nor false: \"" + text + "\"");
        };
    }

    /** A whole number from 0 to the maximum. */
    public static long number(String text, long maximum) {
        if (!DIGITS.matcher(text).matches()) {
            throw new IllegalArgumentException("not a whole number: \"" + text + "\"");
        }
        return inRange("number", Long.parseLong(text), 0, maximum);
    }

    public static int count(String text) {
        return (int) number(text, Integer.MAX_VALUE);
    }

    /** The number, if the text is one of at most 32 bits. */
    public static OptionalLong unsignedInt(String text) {
        long value = DIGITS.matcher(text).matches() ? Long.parseLong(text) : Long.MAX_VALUE;
        return value <= MAX_UNSIGNED_INT ? OptionalLong.of(value) : OptionalLong.empty();
    }

    public static long inRange(String what, long value, long minimum, long maximum) {
        if (value < minimum || value > maximum) {
            throw new IllegalArgumentException(what + " " + value + " is not from " + minimum + " to " + maximum);
        }
        return value;
    }

    /** An xs:dateTime. One without a zone is taken as UTC. */
    public static Instant instant(String text) {
        try {
            var time = DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from);
            return time instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : Instant.from(time);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("not a date and time: \"" + text + "\"", e);
        }
    }

    /** A constant as the standards spell their words: in lower case, with hyphens. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The constant for a word, if there is one. */
    public static <E extends Enum<E>> Optional<E> word(Class<E> type, String text) {
        String name = text.replace('-', '_');
        for (E constant : type.getEnumConstants()) {
            if (constant.name().equalsIgnoreCase(name)) {
                return Optional.of(constant);
            }
        }
        return Optional.empty();
    }

    public static <E extends Enum<E>> E knownWord(Class<E> type, String what, String text) {
        return word(type, text)
                .orElseThrow(() -> new IllegalArgumentException("unknown " + what + " \"" + text + "\""));
    }
}
