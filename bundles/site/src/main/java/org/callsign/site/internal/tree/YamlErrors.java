package org.callsign.site.internal.tree;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.callsign.site.SiteProblem;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Names the cause of a syntax error. The library's own message is not used whole: it quotes lines, and so passwords.
 */
final class YamlErrors {
    private static final Pattern IPV6_IN_LIST = Pattern.compile("[\\[,] *(?:[a-z]+:)?\\[[0-9a-fA-F:.]+]");

    private YamlErrors() {}

    static SiteProblem explain(String file, String text, YamlEngineException error) {
        if (error instanceof ReaderException reader) {
            int end = Math.max(0, text.indexOf(reader.getCodePoint()));
            int line = 1 + (int) text.chars().limit(end).filter(c -> c == '\n').count();
            String character = SpellingSuggestions.quote(Character.toString(reader.getCodePoint()));
            return new SiteProblem(file, line, "YAML does not allow the character " + character);
        }
        if (!(error instanceof MarkedYamlEngineException marked)) {
            return new SiteProblem(file, 0, "not YAML: " + error.getMessage());
        }
        int line = marked.getProblemMark().map(Mark::getLine).orElse(0) + 1;
        int start = marked.getContextMark().map(mark -> mark.getLine() + 1).orElse(line);
        String[] lines = text.split("\n", -1);
        for (int i = Math.min(line, lines.length); i >= Math.max(1, line - 2); i--) {
            Optional<String> cause = indentation(lines[i - 1]);
            if (cause.isEmpty() && i == line) {
                cause = commonMistake(lines[i - 1]);
            }
            if (cause.isPresent()) {
                return new SiteProblem(file, i, cause.get());
            }
        }
        String context = marked.getContext() == null || start == line
                ? ""
                : " (" + marked.getContext() + " that starts on line " + start + ")";
        return new SiteProblem(file, line, "not YAML: " + marked.getProblem() + context);
    }

    /** What is wrong with a line that is indented with anything but spaces. */
    static Optional<String> indentation(String line) {
        OptionalInt odd = line.chars()
                .takeWhile(SpellingSuggestions::isBlank)
                .filter(c -> c != ' ')
                .findFirst();
        if (odd.isPresent() && !SpellingSuggestions.trim(line).isEmpty()) {
            String what =
                    odd.getAsInt() == '\t' ? "a tab" : SpellingSuggestions.quote(Character.toString(odd.getAsInt()));
            return Optional.of("this line is indented with " + what + "; YAML needs plain spaces");
        }
        return Optional.empty();
    }

    private static Optional<String> commonMistake(String line) {
        if (line.startsWith("```")) {
            return Optional.of("this line is a Markdown code fence, not YAML; remove it");
        }
        if (line.matches(".*[\\[{].*[^\"']\\$\\{env:.*")) {
            return Optional.of("inside [ ] or { }, a value with ${env:...} needs quotes");
        }
        if (IPV6_IN_LIST.matcher(line).find()) {
            return Optional.of("inside [ ], an IPv6 address in brackets needs quotes");
        }
        return Optional.empty();
    }
}
