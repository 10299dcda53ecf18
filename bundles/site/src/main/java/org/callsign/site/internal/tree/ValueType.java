package org.callsign.site.internal.tree;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** What a key's value may be. The reader and the JSON Schema both come from this, so they cannot differ. */
public interface ValueType<T> {
    /** The value; or none, with the problem reported under the key's name. */
    Optional<T> read(SiteNode node, String key, ReadContext context);

    /** This type in JSON Schema. */
    Map<String, Object> schema();

    /** The same type, giving another value. */
    default <R> ValueType<R> map(Function<T, R> convert) {
        return of(schema(), (node, key, context) -> read(node, key, context).map(convert));
    }

    /** The same type, without the values that fail a test. */
    default ValueType<T> refusing(Predicate<T> wrong, String why) {
        return of(schema(), (node, key, context) -> {
            Optional<T> value = read(node, key, context);
            if (value.filter(wrong).isPresent()) {
                context.report(node, key + ": " + why);
                return Optional.empty();
            }
            return value;
        });
    }

    static <T> ValueType<T> of(Map<String, Object> schema, Reader<T> reader) {
        return new ValueType<>() {
            @Override
            public Optional<T> read(SiteNode node, String key, ReadContext context) {
                return reader.read(node, key, context);
            }

            @Override
            public Map<String, Object> schema() {
                return schema;
            }
        };
    }

    /** The reading half of a type. */
    interface Reader<T> {
        Optional<T> read(SiteNode node, String key, ReadContext context);
    }
}
