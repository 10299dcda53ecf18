package org.callsign.site.internal.tree;

import java.util.Map;
import java.util.function.Function;

/**
 * One key of a {@link Shape}.
 *
 * @param absent gives the value when the key is left out
 * @param schema the type's schema, with the description and the default
 */
public record Key<T>(String name, int index, Type<T> type, Function<Reading, T> absent, Map<String, Object> schema) {}
