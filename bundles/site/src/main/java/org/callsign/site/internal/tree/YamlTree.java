package org.callsign.site.internal.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.SiteProblem;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Makes a tree of SnakeYAML's events. Scalars stay text, so a password of {@code 0123} or {@code no} is just that. */
public final class YamlTree {
    private static final int MAX_DEPTH = 32;
    private static final Set<String> NULLS = Set.of("", "~", "null");
    private static final Pattern SPACE_AFTER_KEY = Pattern.compile("^([ -]*[\\w-]+:)\\h+");
    private static final Pattern VARIABLE = Pattern.compile("(\\$?)(\\$\\{env:([^}]*)})");

    private final SiteNode.Source source;
    private final Iterator<Event> events;
    private final Map<String, String> environment;
    private final ReadContext context;
    private final Map<String, SiteNode> anchors = new HashMap<>();

    private YamlTree(String file, String text, Map<String, String> environment, ReadContext context) {
        LoadSettings settings =
                LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build();
        source = new SiteNode.Source(file, false);
        events = new Parse(settings).parseString(text).iterator();
        this.environment = environment;
        this.context = context;
    }

    /**
     * The file's one document, with each {@code ${env:NAME}} replaced.
     *
     * @throws InvalidSiteException if the text is not YAML
     */
    public static SiteNode parse(String file, String text, Map<String, String> environment, ReadContext context) {
        try {
            return new YamlTree(file, withoutPastedSpaces(file, text), environment, context).document();
        } catch (YamlEngineException e) {
            throw new InvalidSiteException(List.of(YamlErrors.explain(file, text, e)));
        }
    }

    /**
     * YAML takes a no-break space for a letter. This removes one at the end of a line, replaces one after a key, and
     * refuses one in indentation.
     */
    private static String withoutPastedSpaces(String file, String text) {
        if (text.chars().noneMatch(SpellingSuggestions::isPastedSpace)) {
            return text;
        }
        StringBuilder clean = new StringBuilder();
        String[] lines = text.split("\n", -1);
        for (int i = 0; i < lines.length; i++) {
            String line = SpellingSuggestions.trimEnd(lines[i]);
            if (line.chars().takeWhile(SpellingSuggestions::isBlank).anyMatch(SpellingSuggestions::isPastedSpace)) {
                throw new InvalidSiteException(List.of(new SiteProblem(
                        file, i + 1, YamlErrors.indentation(line).orElseThrow())));
            }
            clean.append(SPACE_AFTER_KEY.matcher(line).replaceFirst("$1 ")).append('\n');
        }
        return clean.toString();
    }

    private SiteNode document() {
        SiteNode root = new SiteNode.Nothing(source, 1);
        while (events.hasNext()) {
            if (events.next().getEventId() == Event.ID.DocumentStart) {
                SiteNode next = node(events.next(), 0);
                if (root instanceof SiteNode.Nothing) {
                    root = next;
                } else if (!(next instanceof SiteNode.Nothing)) {
                    context.report(next, "a second YAML document starts here; remove the \"---\" above");
                }
            }
        }
        return root;
    }

    private SiteNode node(Event event, int depth) {
        int line = event.getStartMark().map(Mark::getLine).orElse(0) + 1;
        if (depth > MAX_DEPTH) {
            throw new InvalidSiteException(
                    List.of(new SiteProblem(source.file(), line, "nested more than " + MAX_DEPTH + " deep")));
        }
        if (event instanceof AliasEvent alias) {
            SiteNode anchored = anchors.get(alias.getAlias().getValue());
            return anchored != null
                    ? anchored
                    : broken(line, "no such anchor; a value that starts with * needs quotes");
        }
        SiteNode node;
        if (event instanceof ScalarEvent scalar) {
            node = scalar(scalar, line);
        } else if (event.getEventId() == Event.ID.SequenceStart) {
            node = items(line, depth);
        } else {
            node = mapping(line, depth);
        }
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), node));
        return node;
    }

    private SiteNode scalar(ScalarEvent scalar, int line) {
        String value = scalar.getValue();
        if (scalar.getTag().filter(tag -> !tag.startsWith("tag:yaml.org,")).isPresent()) {
            return broken(line, "a value that starts with ! needs quotes");
        }
        if (scalar.isPlain()) {
            value = SpellingSuggestions.trim(value);
            if (NULLS.contains(value) && scalar.getTag().isEmpty()) {
                return new SiteNode.Nothing(source, line);
            }
        }
        return value.contains("${env:")
                ? substituted(value, line)
                : new SiteNode.Text(source, line, context.shared(value));
    }

    private SiteNode substituted(String value, int line) {
        Matcher variable = VARIABLE.matcher(value);
        StringBuilder result = new StringBuilder();
        while (variable.find()) {
            String replacement = variable.group(1).isEmpty() ? environment.get(variable.group(3)) : variable.group(2);
            if (replacement == null) {
                return broken(
                        line,
                        "the environment variable " + SpellingSuggestions.quote(variable.group(3)) + " is not set");
            }
            variable.appendReplacement(result, Matcher.quoteReplacement(replacement));
        }
        SiteNode.Text text =
                new SiteNode.Text(source, line, variable.appendTail(result).toString());
        if (SpellingSuggestions.trim(text.value()).isEmpty()) {
            context.emptyVariable(text);
        }
        return text;
    }

    private SiteNode items(int line, int depth) {
        List<SiteNode> items = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            items.add(node(event, depth + 1));
        }
        return new SiteNode.Items(source, line, List.copyOf(items));
    }

    private SiteNode mapping(int line, int depth) {
        Map<String, SiteNode.Entry> entries = new LinkedHashMap<>();
        List<SiteNode> merged = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            SiteNode key = node(event, depth + 1);
            SiteNode value = node(events.next(), depth + 1);
            if (!(key instanceof SiteNode.Text name)) {
                context.report(key, "expected the name of a key");
            } else if (name.value().equals("<<")) {
                merged.addAll(value instanceof SiteNode.Items several ? several.items() : List.of(value));
            } else {
                SiteNode.Entry first =
                        entries.putIfAbsent(name.value(), new SiteNode.Entry(name.value(), key.line(), value));
                if (first != null) {
                    context.report(
                            key,
                            "duplicate key " + SpellingSuggestions.quote(first.key()) + ", first on line "
                                    + first.line());
                }
            }
        }
        for (SiteNode defaults : merged) {
            if (defaults instanceof SiteNode.Mapping mapping) {
                mapping.entries().forEach(entry -> entries.putIfAbsent(entry.key(), entry));
            } else if (!(defaults instanceof SiteNode.Broken)) {
                context.report(defaults, "<< takes keys with values");
            }
        }
        return new SiteNode.Mapping(source, line, List.copyOf(entries.values()));
    }

    private SiteNode broken(int line, String message) {
        SiteNode node = new SiteNode.Broken(source, line);
        context.report(node, message);
        return node;
    }
}
