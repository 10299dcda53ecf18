package org.callsign.site.internal.tree;

import java.util.Map;

/**
 * One key of a {@link Shape}.
 *
 * @param absent the value when the key is left out
 * @param schema the type's schema, with the description and the default
 */
public record Key<T>(String name, int index, Type<T> type, T absent, Map<String, Object> schema) {}
