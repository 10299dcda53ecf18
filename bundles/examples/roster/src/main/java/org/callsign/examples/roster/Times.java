package org.callsign.examples.roster;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads dates and times as people and spreadsheets write them, and guesses at none.
 *
 * @param dates {@code day-first}, {@code month-first}, or empty to refuse a date that could be either
 */
record Times(ZoneId zone, String dates) {
    private static final Pattern MOMENT = Pattern.compile(
            "(?<a>\\d{1,4}|[a-z]{3,9})(?<mark>[-/. ]) ?(?<b>\\d{1,2}|[a-z]{3,9})[-/., ] ?(?<c>\\d{1,4})"
                    + "(?:(?:T|,? )(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.\\d+)?)?"
                    + " ?(?<half>[ap]m)? ?(?<offset>Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?)?",
            Pattern.CASE_INSENSITIVE);

    Times {
        if (!List.of("", "day-first", "month-first").contains(dates)) {
            throw new IllegalArgumentException("dates must be day-first or month-first, not \"" + dates + "\"");
        }
    }

    /** A date without a time is the start of that day. */
    Instant start(String text) {
        return read(text, 0);
    }

    /** A date without a time is the end of that day. */
    Instant end(String text) {
        return read(text, 1);
    }

    private Instant read(String text, int daysIfNoTime) {
        Matcher moment = MOMENT.matcher(text);
        if (!moment.matches()) {
            throw new IllegalArgumentException("\"" + text + "\" is not a date and time such as 2030-01-31 08:00");
        }
        try {
            LocalDate date = date(moment);
            if (moment.group("hour") == null) {
                return date.plusDays(daysIfNoTime).atStartOfDay(zone).toInstant();
            }
            String offset = moment.group("offset");
            return at(date, moment)
                    .atZone(offset == null ? zone : ZoneId.of(offset.toUpperCase(Locale.ROOT)))
                    .toInstant();
        } catch (DateTimeException | NumberFormatException e) {
            throw new IllegalArgumentException("\"" + text + "\" is not a real date and time", e);
        }
    }

    private LocalDate date(Matcher moment) {
        String a = moment.group("a");
        String b = moment.group("b");
        String c = moment.group("c");
        if (a.length() == 4 && !named(a)) {
            return LocalDate.of(Integer.parseInt(a), month(b), Integer.parseInt(c));
        }
        int year = Integer.parseInt(c) + (c.length() == 2 ? 2000 : 0);
        return dayFirst(a, b, moment)
                ? LocalDate.of(year, month(b), Integer.parseInt(a))
                : LocalDate.of(year, month(a), Integer.parseInt(b));
    }

    private boolean dayFirst(String a, String b, Matcher moment) {
        if (named(a) || named(b)) {
            return named(b);
        }
        if (!dates.isEmpty()) {
            return dates.equals("day-first");
        }
        int first = Integer.parseInt(a);
        int second = Integer.parseInt(b);
        if (moment.group("mark").equals(".") || first > 12 || first == second) {
            return true;
        }
        if (second > 12) {
            return false;
        }
        throw new IllegalArgumentException(
                "\"" + moment.group() + "\" could be two dates; set dates=day-first or dates=month-first");
    }

    private static LocalDateTime at(LocalDate date, Matcher moment) {
        int hour = Integer.parseInt(moment.group("hour"));
        int minute = Integer.parseInt(moment.group("minute"));
        int second = Integer.parseInt(Objects.requireNonNullElse(moment.group("second"), "0"));
        String half = moment.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        }
        return hour == 24 && minute == 0 && second == 0
                ? date.plusDays(1).atStartOfDay()
                : date.atTime(LocalTime.of(hour, minute, second));
    }

    private static int month(String text) {
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .map(Month::getValue)
                .findAny()
                .orElseGet(() -> Integer.parseInt(text));
    }

    private static boolean named(String part) {
        return Character.isLetter(part.charAt(0));
    }
}
