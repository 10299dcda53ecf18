package org.callsign.launcher.bench;

/** A SIP message as it came, searched only for what is asked. */
record SipText(String text) {
    boolean isResponse() {
        return text.startsWith("SIP/");
    }

    int status() {
        return Integer.parseInt(text, 8, 11, 10);
    }

    boolean is(String method) {
        return text.startsWith(method);
    }

    /** The value of the first header with this name, spelt as servers usually do; empty if there is none. */
    String header(String name) {
        return between("\r\n" + name + ": ", "\r\n");
    }

    String branch() {
        int start = text.indexOf("branch=") + 7;
        int end = start;
        while (Character.isLetterOrDigit(text.charAt(end))) {
            end++;
        }
        return text.substring(start, end);
    }

    /** The number of the user in a Request-URI such as {@code sip:u12@host}. */
    int user() {
        return Integer.parseInt(between(" sip:u", "@"));
    }

    String between(String before, String after) {
        int start = text.indexOf(before);
        return start < 0 ? "" : text.substring(start + before.length(), text.indexOf(after, start + before.length()));
    }

    int count(String piece) {
        int count = 0;
        for (int at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1)) {
            count++;
        }
        return count;
    }

    String firstLine() {
        return text.substring(0, text.indexOf('\r')) + " " + header("Warning");
    }
}
