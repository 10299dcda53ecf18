package org.callsign.codec;

import java.util.regex.Pattern;

/** A body cannot be read. The message names the cause, in one short line that is safe in a header or a log. */
public final class MalformedBodyException extends Exception {
    private static final int MAX_LENGTH = 200;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]+");

    public MalformedBodyException(String cause) {
        // Bad input is no fault of ours, and a flood of it should not cost a stack trace each.
        super(oneLine(cause), null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    private static String oneLine(String cause) {
        String brief = cause.length() > MAX_LENGTH ? cause.substring(0, MAX_LENGTH) + "..." : cause;
        return UNPRINTABLE.matcher(brief).replaceAll(" ");
    }
}
