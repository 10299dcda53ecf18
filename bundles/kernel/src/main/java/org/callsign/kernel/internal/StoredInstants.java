package org.callsign.kernel.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Reads stored times. {@link Instant#parse} alone would take a fifth of the time that loading the store does. */
final class StoredInstants {
    /** What {@link Instant#toString} writes, with a 0 for each digit. The fraction may end early. */
    private static final String SHAPE = "0000-00-00T00:00:00.000000000";

    private static final int FRACTION = SHAPE.indexOf('.') + 1;

    private StoredInstants() {}

    /** The same as {@link Instant#parse}, to which it leaves all that is unusual. */
    static Instant parse(String text) {
        if (!isUsual(text)) {
            return Instant.parse(text);
        }
        try {
            return LocalDateTime.of(
                            number(text, 0, 4),
                            number(text, 5, 7),
                            number(text, 8, 10),
                            number(text, 11, 13),
                            number(text, 14, 16),
                            number(text, 17, 19),
                            number(text, FRACTION, SHAPE.length()))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException outOfRange) {
            return Instant.parse(text);
        }
    }

    private static boolean isUsual(String text) {
        int zone = text.length() - 1;
        boolean usual = zone >= FRACTION - 1 && zone <= SHAPE.length() && text.charAt(zone) == 'Z';
        for (int i = 0; usual && i < zone; i++) {
            char c = text.charAt(i);
            usual = SHAPE.charAt(i) == '0' ? c >= '0' && c <= '9' : c == SHAPE.charAt(i);
        }
        return usual;
    }

    /** Digits beyond the end count as zeros. */
    private static int number(String text, int from, int to) {
        int number = 0;
        for (int i = from; i < to; i++) {
            number = number * 10 + (i < text.length() - 1 ? text.charAt(i) - '0' : 0);
        }
        return number;
    }
}
