package org.callsign.site.internal.tree;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.callsign.api.Uri;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Problem;

/** One reading of a site: the problems so far, and the values that its many entries share. */
public final class Reading {
    private final Set<Problem> problems = new LinkedHashSet<>();
    private final Set<Problem> warnings = new LinkedHashSet<>();
    private final Set<Node> emptyVariables = new HashSet<>();
    private final Map<String, Optional<Uri>> uris = new HashMap<>();
    private final Map<Object, Object> shared = new HashMap<>();

    public void report(Node node, String message) {
        report(new Problem(node.source().file(), node.line(), message));
    }

    public void report(Problem problem) {
        problems.add(problem);
    }

    /** Notes something that is left out, which does not make the site invalid. */
    public void warn(Problem warning) {
        warnings.add(warning);
    }

    public void warn(Node node, String message) {
        warn(new Problem(node.source().file(), node.line(), message));
    }

    public List<Problem> warnings() {
        return inOrder(warnings);
    }

    /** Marks a value that is blank because an environment variable is. */
    void emptyVariable(Node value) {
        emptyVariables.add(value);
    }

    /**
     * Whether the site file gives a key no value. An empty variable is likelier a slip than a choice, and must not turn
     * tokens off or move the store.
     */
    boolean isEmpty(Node value) {
        return value instanceof Node.Nothing
                || (value instanceof Node.Text text
                        && Spelling.trim(text.value()).isEmpty()
                        && !text.source().document()
                        && !emptyVariables.contains(text));
    }

    public int problemCount() {
        return problems.size();
    }

    /** The result of a part of the reading that gives up at its first problem. */
    public <T> Optional<T> attempt(Supplier<T> part) {
        try {
            return Optional.of(part.get());
        } catch (InvalidSiteException e) {
            problems.addAll(e.problems());
            return Optional.empty();
        }
    }

    /** Throws all the problems, if there are any, in the order of their lines. */
    public void finish() {
        if (!problems.isEmpty()) {
            throw new InvalidSiteException(inOrder(problems));
        }
    }

    private static List<Problem> inOrder(Set<Problem> found) {
        return found.stream()
                .sorted(Comparator.comparing(Problem::file).thenComparingInt(Problem::line))
                .toList();
    }

    /** A user is named in many lists, but parsed once. */
    Optional<Uri> uri(String text, Function<String, Optional<Uri>> parse) {
        return uris.computeIfAbsent(text, parse);
    }

    /** One instance for all equal values. Ask only for an interface or a final class, which any equal value is too. */
    @SuppressWarnings("unchecked")
    public <T> T shared(T value) {
        return (T) shared.computeIfAbsent(value, first -> first);
    }
}
