package org.callsign.admin;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Shows an answer of the HTTP API in a terminal, one fact a line. What is empty is left out. */
public final class TerminalOutline {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+");

    private TerminalOutline() {}

    public static String of(JsonNode answer) {
        return String.join("\n", lines(answer));
    }

    /** Text that cannot start a line or steer a terminal. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    private static List<String> lines(JsonNode node) {
        List<String> lines = new ArrayList<>();
        if (node.isObject()) {
            node.properties().forEach(field -> addField(printable(field.getKey()), field.getValue(), lines));
        } else if (node.isArray()) {
            for (JsonNode item : node) {
                int first = lines.size();
                lines(item).forEach(line -> lines.add((lines.size() == first ? "- " : "  ") + line));
            }
        } else if (!node.isNull() && !node.asText().isEmpty()) {
            lines.add(printable(node.asText()));
        }
        return lines;
    }

    private static void addField(String name, JsonNode value, List<String> lines) {
        List<String> inner = lines(value);
        if (value.isValueNode()) {
            inner.forEach(text -> lines.add(name + ": " + text));
        } else if (!inner.isEmpty()) {
            lines.add(name + ":");
            inner.forEach(line -> lines.add("  " + line));
        }
    }
}
