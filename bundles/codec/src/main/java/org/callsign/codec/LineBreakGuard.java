package org.callsign.codec;

/** Keeps text from breaking out of its line in a header or in SDP. */
final class LineBreakGuard {
    private LineBreakGuard() {}

    static String checked(String text) {
        if (text.indexOf('\r') >= 0 || text.indexOf('\n') >= 0 || text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("a line holds a line break or NUL");
        }
        return text;
    }

    /** Text that must be one field of a line whose fields are separated by spaces. */
    static String word(String what, String text) {
        if (text.isEmpty() || text.chars().anyMatch(c -> c <= ' ' || Character.isWhitespace(c))) {
            throw new IllegalArgumentException(what + " is not one word: \"" + text + "\"");
        }
        return text;
    }
}
