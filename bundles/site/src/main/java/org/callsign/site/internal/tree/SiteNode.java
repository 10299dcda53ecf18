package org.callsign.site.internal.tree;

import java.util.List;

/**
 * A part of a file. Unlike a YAML library's node it holds on to no text but its own, which matters in a file of a
 * million values; and XML documents are translated into it, so that one reader serves both.
 */
public sealed interface SiteNode {
    Source source();

    int line();

    /** Where this is, as in a problem's first words. */
    default String place() {
        return source().file() + ":" + line();
    }

    /**
     * A file.
     *
     * @param document whether it is one of the standard's XML documents
     */
    record Source(String file, boolean document) {}

    /** A scalar. */
    record Text(Source source, int line, String value) implements SiteNode {}

    /** The value of a key that has none. */
    record Nothing(Source source, int line) implements SiteNode {}

    /** A value whose problem has been reported already. */
    record Broken(Source source, int line) implements SiteNode {}

    /** A list. */
    record Items(Source source, int line, List<SiteNode> items) implements SiteNode {}

    /** Keys with their values. */
    record Mapping(Source source, int line, List<Entry> entries) implements SiteNode {}

    /** One key of a mapping. */
    record Entry(String key, int line, SiteNode value) {}
}
