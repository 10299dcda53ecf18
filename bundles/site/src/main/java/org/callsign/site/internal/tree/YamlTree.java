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
import org.callsign.site.Problem;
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

    private final Node.Source source;
    private final Iterator<Event> events;
    private final Map<String, String> environment;
    private final Reading reading;
    private final Map<String, Node> anchors = new HashMap<>();

    private YamlTree(String file, String text, Map<String, String> environment, Reading reading) {
        LoadSettings settings =
                LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build();
        source = new Node.Source(file, false);
        events = new Parse(settings).parseString(text).iterator();
        this.environment = environment;
        this.reading = reading;
    }

    /**
     * The file's one document, with each {@code ${env:NAME}} replaced.
     *
     * @throws InvalidSiteException if the text is not YAML
     */
    public static Node parse(String file, String text, Map<String, String> environment, Reading reading) {
        try {
            return new YamlTree(file, withoutPastedSpaces(file, text), environment, reading).document();
        } catch (YamlEngineException e) {
            throw new InvalidSiteException(List.of(YamlErrors.explain(file, text, e)));
        }
    }

    /** YAML takes a no-break space for a letter. It is mended at a line's end and after a key, and refused as indentation. */
    private static String withoutPastedSpaces(String file, String text) {
        if (text.chars().noneMatch(Spelling::isPastedSpace)) {
            return text;
        }
        StringBuilder clean = new StringBuilder();
        String[] lines = text.split("\n", -1);
        for (int i = 0; i < lines.length; i++) {
            String line = Spelling.trimEnd(lines[i]);
            if (line.chars().takeWhile(Spelling::isBlank).anyMatch(Spelling::isPastedSpace)) {
                throw new InvalidSiteException(List.of(
                        new Problem(file, i + 1, YamlErrors.indentation(line).orElseThrow())));
            }
            clean.append(SPACE_AFTER_KEY.matcher(line).replaceFirst("$1 ")).append('\n');
        }
        return clean.toString();
    }

    private Node document() {
        Node root = new Node.Nothing(source, 1);
        while (events.hasNext()) {
            if (events.next().getEventId() == Event.ID.DocumentStart) {
                Node next = node(events.next(), 0);
                if (root instanceof Node.Nothing) {
                    root = next;
                } else if (!(next instanceof Node.Nothing)) {
                    reading.report(next, "a second YAML document starts here; remove the \"---\" above");
                }
            }
        }
        return root;
    }

    private Node node(Event event, int depth) {
        int line = event.getStartMark().map(Mark::getLine).orElse(0) + 1;
        if (depth > MAX_DEPTH) {
            throw new InvalidSiteException(
                    List.of(new Problem(source.file(), line, "nested more than " + MAX_DEPTH + " deep")));
        }
        if (event instanceof AliasEvent alias) {
            Node anchored = anchors.get(alias.getAlias().getValue());
            return anchored != null
                    ? anchored
                    : broken(line, "no such anchor; a value that starts with * needs quotes");
        }
        Node node;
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

    private Node scalar(ScalarEvent scalar, int line) {
        String value = scalar.getValue();
        if (scalar.getTag().filter(tag -> !tag.startsWith("tag:yaml.org,")).isPresent()) {
            return broken(line, "a value that starts with ! needs quotes");
        }
        if (scalar.isPlain()) {
            value = Spelling.trim(value);
            if (NULLS.contains(value) && scalar.getTag().isEmpty()) {
                return new Node.Nothing(source, line);
            }
        }
        return value.contains("${env:") ? substituted(value, line) : new Node.Text(source, line, reading.shared(value));
    }

    private Node substituted(String value, int line) {
        Matcher variable = VARIABLE.matcher(value);
        StringBuilder result = new StringBuilder();
        while (variable.find()) {
            String replacement = variable.group(1).isEmpty() ? environment.get(variable.group(3)) : variable.group(2);
            if (replacement == null) {
                return broken(line, "the environment variable " + Spelling.quote(variable.group(3)) + " is not set");
            }
            variable.appendReplacement(result, Matcher.quoteReplacement(replacement));
        }
        Node.Text text = new Node.Text(source, line, variable.appendTail(result).toString());
        if (Spelling.trim(text.value()).isEmpty()) {
            reading.emptyVariable(text);
        }
        return text;
    }

    private Node items(int line, int depth) {
        List<Node> items = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            items.add(node(event, depth + 1));
        }
        return new Node.Items(source, line, List.copyOf(items));
    }

    private Node mapping(int line, int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        List<Node> merged = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            Node key = node(event, depth + 1);
            Node value = node(events.next(), depth + 1);
            if (!(key instanceof Node.Text name)) {
                reading.report(key, "expected the name of a key");
            } else if (name.value().equals("<<")) {
                merged.addAll(value instanceof Node.Items several ? several.items() : List.of(value));
            } else {
                Node.Entry first = entries.putIfAbsent(name.value(), new Node.Entry(name.value(), key.line(), value));
                if (first != null) {
                    reading.report(
                            key, "duplicate key " + Spelling.quote(first.key()) + ", first on line " + first.line());
                }
            }
        }
        for (Node defaults : merged) {
            if (defaults instanceof Node.Mapping mapping) {
                mapping.entries().forEach(entry -> entries.putIfAbsent(entry.key(), entry));
            } else if (!(defaults instanceof Node.Broken)) {
                reading.report(defaults, "<< takes keys with values");
            }
        }
        return new Node.Mapping(source, line, List.copyOf(entries.values()));
    }

    private Node broken(int line, String message) {
        Node node = new Node.Broken(source, line);
        reading.report(node, message);
        return node;
    }
}
