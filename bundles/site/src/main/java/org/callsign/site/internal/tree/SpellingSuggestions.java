package org.callsign.site.internal.tree;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Quotes and trims an operator's text, and suggests the name that was probably meant. */
public final class SpellingSuggestions {
    private static final int LONGEST_QUOTE = 120;

    private SpellingSuggestions() {}

    /** The text in quotes, on one line and with nothing in it hidden. */
    public static String quote(Object value) {
        String text = value.toString();
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().limit(LONGEST_QUOTE).forEach(c -> {
            if (Character.isISOControl(c) || (c != ' ' && isBlank(c))) {
                quoted.append(String.format(Locale.ROOT, "<U+%04X>", c));
            } else {
                quoted.appendCodePoint(c);
            }
        });
        return quoted + (text.codePointCount(0, text.length()) > LONGEST_QUOTE ? "...\"" : "\"");
    }

    /** The text without the spaces around it, including the kinds that come with pasting from a page. */
    public static String trim(String text) {
        int start = 0;
        while (start < text.length() && isBlank(text.charAt(start))) {
            start++;
        }
        return trimEnd(text.substring(start));
    }

    static String trimEnd(String text) {
        int end = text.length();
        while (end > 0 && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(0, end);
    }

    /** A space, or a character with no width, beyond ASCII. */
    static boolean isPastedSpace(int c) {
        return c >= 0x80 && isBlank(c);
    }

    static boolean isBlank(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }

    /** The end of a message, {@code ; did you mean "x"?}, if a name is close, or differs by whole words at one end. */
    public static String suggest(String written, Collection<String> names) {
        String wanted = written.toLowerCase(Locale.ROOT);
        return closest(wanted, names)
                .or(() -> names.stream()
                        .filter(name -> extendsByWords(name, wanted) || extendsByWords(wanted, name))
                        .min(Comparator.comparingInt(name -> Math.abs(name.length() - wanted.length()))))
                .map(name -> "; did you mean " + quote(name) + "?")
                .orElse("");
    }

    private static boolean extendsByWords(String longer, String shorter) {
        return longer.startsWith(shorter + "-") || longer.endsWith("-" + shorter);
    }

    private static Optional<String> closest(String wanted, Collection<String> names) {
        int least = wanted.length() < 4 ? 2 : 3;
        String closest = null;
        for (String name : names) {
            if (Math.abs(name.length() - wanted.length()) < least) {
                int distance = distance(wanted, name.toLowerCase(Locale.ROOT));
                if (distance < least) {
                    least = distance;
                    closest = name;
                }
            }
        }
        return Optional.ofNullable(closest);
    }

    /** The Levenshtein distance. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], row[j + 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
