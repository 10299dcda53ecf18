package org.callsign.admin.http;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * Which part of a list is wanted.
 *
 * @param text must be somewhere in an item, in any case
 */
public record ListQuery(String text, int offset, int limit) {
    public static final int USUAL_LIMIT = 50;
    static final int LARGEST_LIMIT = 1000;

    public ListQuery {
        text = text.strip().toLowerCase(Locale.ROOT);
    }

    /** The items in which the text is found, among the words that describe each. */
    public <T> List<T> matching(List<T> all, Function<T, List<?>> words) {
        return text.isEmpty()
                ? all
                : all.stream().filter(item -> isIn(words.apply(item))).toList();
    }

    public <T> Page<T> page(List<T> matching) {
        int from = Math.min(offset, matching.size());
        return new Page<>(
                matching.subList(from, Math.min(from + limit, matching.size())), matching.size(), offset, limit);
    }

    private boolean isIn(List<?> words) {
        for (Object word : words) {
            if (word.toString().toLowerCase(Locale.ROOT).contains(text)) {
                return true;
            }
        }
        return false;
    }
}
