package org.callsign.codec;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Names an element of {@link McpttInfo} and gives its value a type. The keys are declared in that class.
 *
 * @param <T> the type of the value
 */
public final class McpttInfoKey<T> {
    /** How a value is encoded in its element (TS 24.379 F.1.2). */
    enum Form {
        PLAIN,
        URI,
        STRING,
        BOOLEAN,
        /** The value is the whole element, as XML. */
        XML
    }

    /** Converts a value from and to the texts of its elements. Only a list has more than one element. */
    record Syntax<T>(Function<List<String>, Optional<T>> read, Function<T, List<String>> write) {
        /** If an element repeats, the first counts. */
        static <T> Syntax<T> of(Function<String, T> read) {
            return new Syntax<>(texts -> Optional.of(read.apply(texts.get(0))), value -> List.of(value.toString()));
        }

        /** A word from a list that later releases may extend. */
        static <T> Syntax<T> word(Function<String, Optional<T>> read, Function<T, String> write) {
            return new Syntax<>(texts -> read.apply(texts.get(0)), value -> List.of(write.apply(value)));
        }
    }

    final int position;
    final Form form;
    final Syntax<T> syntax;
    private final String element;

    McpttInfoKey(int position, String element, Form form, Syntax<T> syntax) {
        this.position = position;
        this.element = element;
        this.form = form;
        this.syntax = syntax;
    }

    /** The element's name. */
    @Override
    public String toString() {
        return element;
    }
}
