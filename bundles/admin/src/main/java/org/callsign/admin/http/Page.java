package org.callsign.admin.http;

import java.util.List;
import java.util.function.Function;

/**
 * A part of a list.
 *
 * @param total how many items match, on all pages
 */
public record Page<T>(List<T> items, int total, int offset, int limit) {
    /** This page with other items, one for each of its own. */
    public <R> Page<R> map(Function<List<T>, List<R>> detail) {
        return new Page<>(detail.apply(items), total, offset, limit);
    }
}
