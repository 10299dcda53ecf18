package org.callsign.site.internal.tree;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A mapping whose keys have been checked. It may lie over another, which then gives the keys that it lacks. */
public final class Fields {
    private final Node node;
    private final @Nullable Node[] values;
    private final Reading reading;
    private final @Nullable Fields beneath;

    Fields(Node node, @Nullable Node[] values, Reading reading) {
        this(node, values, reading, null);
    }

    private Fields(Node node, @Nullable Node[] values, Reading reading, @Nullable Fields beneath) {
        this.node = node;
        this.values = values;
        this.reading = reading;
        this.beneath = beneath;
    }

    public Fields over(Fields other) {
        return new Fields(node, values, reading, other);
    }

    /** Each mapping by itself, the lowest first. */
    public List<Fields> layers() {
        return beneath == null ? List.of(this) : List.of(beneath, new Fields(node, values, reading));
    }

    /** The key's value; or its default if it is left out, or is wrong and has been reported. */
    public <T> T get(Key<T> key) {
        Node value = find(key);
        Optional<T> given = value == null ? Optional.empty() : key.type().read(value, key.name(), reading);
        return given.isPresent() ? given.get() : key.absent().apply(reading);
    }

    public boolean has(Key<?> key) {
        return find(key) != null;
    }

    public Node node() {
        return node;
    }

    /** Where the key's value is, or else where the mapping is. */
    public Node node(Key<?> key) {
        return Objects.requireNonNullElse(find(key), node);
    }

    /** Reports a problem with a key's value. */
    public void report(Key<?> key, String message) {
        reading.report(node(key), key.name() + ": " + message);
    }

    private @Nullable Node find(Key<?> key) {
        Node own = key.index() < values.length ? values[key.index()] : null;
        return own != null || beneath == null ? own : beneath.find(key);
    }
}
