package org.callsign.site.internal.tree;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A mapping whose keys have been checked. It may override another mapping, which then supplies the keys that it lacks.
 */
public final class CheckedMapping {
    private final SiteNode node;
    private final @Nullable SiteNode[] values;
    private final ReadContext context;
    private final @Nullable CheckedMapping fallback;

    CheckedMapping(SiteNode node, @Nullable SiteNode[] values, ReadContext context) {
        this(node, values, context, null);
    }

    private CheckedMapping(
            SiteNode node, @Nullable SiteNode[] values, ReadContext context, @Nullable CheckedMapping fallback) {
        this.node = node;
        this.values = values;
        this.context = context;
        this.fallback = fallback;
    }

    public CheckedMapping over(CheckedMapping other) {
        return new CheckedMapping(node, values, context, other);
    }

    /** Each mapping by itself, the lowest first. */
    public List<CheckedMapping> layers() {
        return fallback == null ? List.of(this) : List.of(fallback, new CheckedMapping(node, values, context));
    }

    /** The key's value; or its default if it is left out, or is wrong and has been reported. */
    public <T> T get(SchemaKey<T> key) {
        SiteNode value = find(key);
        Optional<T> given = value == null ? Optional.empty() : key.type().read(value, key.name(), context);
        return given.isPresent() ? given.get() : key.absent().apply(context);
    }

    public boolean has(SchemaKey<?> key) {
        return find(key) != null;
    }

    public SiteNode node() {
        return node;
    }

    /** Where the key's value is, or else where the mapping is. */
    public SiteNode node(SchemaKey<?> key) {
        return Objects.requireNonNullElse(find(key), node);
    }

    /** Reports a problem with a key's value. */
    public void report(SchemaKey<?> key, String message) {
        context.report(node(key), key.name() + ": " + message);
    }

    private @Nullable SiteNode find(SchemaKey<?> key) {
        SiteNode own = key.index() < values.length ? values[key.index()] : null;
        return own != null || fallback == null ? own : fallback.find(key);
    }
}
