package org.callsign.site.internal.tree;

import java.util.Map;
import java.util.function.Function;

/**
 * One key of a {@link MappingSchema}.
 *
 * @param absent gives the value when the key is left out
 * @param schema the type's schema, with the description and the default
 */
public record SchemaKey<T>(
        String name, int index, ValueType<T> type, Function<ReadContext, T> absent, Map<String, Object> schema) {}
