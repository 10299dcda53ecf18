package org.callsign.site.internal.tree;

import java.util.List;

/** A value, and where it was written. */
public record Located<T>(T value, SiteNode node) {
    public static <T> List<T> values(List<Located<T>> placed) {
        return placed.stream().map(Located::value).toList();
    }
}
