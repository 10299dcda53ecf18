package org.callsign.launcher;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.regex.Pattern;

/** The name of a new policy project, and the Java names that follow from it. */
record PolicyName(String text) {
    private static final Pattern WORD = Pattern.compile("[A-Za-z0-9]+");

    PolicyName {
        if (!text.matches("[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*")) {
            throw new IllegalArgumentException(
                    "\"" + text
                            + "\" cannot name a policy: start with a letter, then use letters, digits and hyphens, as in night-shift");
        }
    }

    /** The ending keeps it clear of Java's keywords. */
    String javaPackage() {
        return "policies." + javaClass().toLowerCase(Locale.ROOT);
    }

    String javaClass() {
        String words = WORD.matcher(text)
                .results()
                .map(word -> Character.toUpperCase(word.group().charAt(0))
                        + word.group().substring(1))
                .collect(joining());
        String name = words.endsWith("Policy") ? words : words + "Policy";
        return name.equals("AliasResolutionPolicy") ? "Local" + name : name;
    }
}
