package org.callsign.admin.health;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what an operator needs in the stack traces that Declarative Services keeps of failed activations. */
final class ActivationFailures {
    /** The head of each exception in a chain: its class and its message, which may have several lines. */
    private static final Pattern HEAD =
            Pattern.compile("(?:\\A|^Caused by: )([\\w.$]+)(?:: (.*?))?\\s*^\\t", Pattern.MULTILINE | Pattern.DOTALL);

    /** These are caused by bugs, and their messages make no sense without the class name. */
    private static final Pattern BUG =
            Pattern.compile(".*(Error|NullPointerException|ClassCastException|NotFoundException)");

    private static final String DEPENDENCY_FAILURE = "failure to bind reference";

    private ActivationFailures() {}

    /** One message for all the failures, without those that only follow from another. */
    static String describe(Map<String, String> traces) {
        boolean allFromDependencies = traces.values().stream().allMatch(trace -> trace.contains(DEPENDENCY_FAILURE));
        return traces.entrySet().stream()
                .filter(failure -> allFromDependencies || !failure.getValue().contains(DEPENDENCY_FAILURE))
                .map(failure -> describe(failure.getKey(), failure.getValue()))
                .distinct()
                .collect(joining("\n"));
    }

    private static String describe(String component, String trace) {
        List<String> messages = new ArrayList<>();
        for (Matcher head = HEAD.matcher(trace); head.find(); ) {
            String type = head.group(1);
            String message = Objects.requireNonNullElse(head.group(2), "");
            // A wrapper without a message of its own repeats its cause.
            messages.removeIf(outer -> outer.startsWith(type));
            messages.replaceAll(outer -> outer.replace(type + ": ", ""));
            if (BUG.matcher(type).matches()) {
                messages.add(component + " failed with " + type + (message.isEmpty() ? "" : ": " + message));
            } else if (type.equals("java.nio.file.AccessDeniedException")) {
                messages.add("permission denied: " + message);
            } else if (!message.isEmpty() && messages.stream().noneMatch(outer -> outer.contains(message))) {
                messages.add(message);
            }
        }
        return messages.isEmpty() ? component + " did not activate" : String.join(": ", messages);
    }
}
