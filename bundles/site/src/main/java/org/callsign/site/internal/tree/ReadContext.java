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
import org.callsign.site.SiteProblem;

/** One reading of a site: the problems so far, and the values that its many entries share. */
public final class ReadContext {
    private final Set<SiteProblem> problems = new LinkedHashSet<>();
    private final Set<SiteProblem> warnings = new LinkedHashSet<>();
    private final Set<SiteNode> emptyVariables = new HashSet<>();
    private final Map<String, Optional<Uri>> uris = new HashMap<>();
    private final Map<Object, Object> shared = new HashMap<>();

    public void report(SiteNode node, String message) {
        report(new SiteProblem(node.source().file(), node.line(), message));
    }

    public void report(SiteProblem problem) {
        problems.add(problem);
    }

    /** Notes something that is left out, which does not make the site invalid. */
    public void warn(SiteProblem warning) {
        warnings.add(warning);
    }

    public void warn(SiteNode node, String message) {
        warn(new SiteProblem(node.source().file(), node.line(), message));
    }

    public List<SiteProblem> warnings() {
        return inOrder(warnings);
    }

    /** Marks a value that is blank because an environment variable is. */
    void emptyVariable(SiteNode value) {
        emptyVariables.add(value);
    }

    /**
     * Whether the site file gives a key no value. An empty variable is probably a mistake, so it does not count as
     * absent: it must not turn tokens off or move the store.
     */
    boolean isEmpty(SiteNode value) {
        return value instanceof SiteNode.Nothing
                || (value instanceof SiteNode.Text text
                        && SpellingSuggestions.trim(text.value()).isEmpty()
                        && !text.source().document()
                        && !emptyVariables.contains(text));
    }

    public int problemCount() {
        return problems.size();
    }

    /** Runs a step that throws at its first problem. Returns its result, or records the problem and returns empty. */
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

    private static List<SiteProblem> inOrder(Set<SiteProblem> found) {
        return found.stream()
                .sorted(Comparator.comparing(SiteProblem::file).thenComparingInt(SiteProblem::line))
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
