package org.callsign.site.internal.tree;

import java.util.List;

/** A value, and where it was written. */
public record At<T>(T value, Node node) {
    public static <T> List<T> values(List<At<T>> placed) {
        return placed.stream().map(At::value).toList();
    }
}
