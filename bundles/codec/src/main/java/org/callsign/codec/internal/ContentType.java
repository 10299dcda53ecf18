package org.callsign.codec.internal;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The value of a Content-Type header (RFC 2045 5.1).
 *
 * @param mediaType in lower case
 * @param parameters as they were written, each after its semicolon
 */
public record ContentType(String mediaType, String parameters) {
    private static final Pattern TYPE =
            Pattern.compile("\\s*+([\\w!#$&^.+-]++)\\s*+/\\s*+([\\w!#$&^.+-]++)\\s*+(;.*+)?");
    private static final Pattern PARAMETER = Pattern.compile(";\\s*+([^=;\\s]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^;]*+))");

    private static final Pattern JUST_UTF_8 = Pattern.compile("(?i);\\s*+charset\\s*+=\\s*+\"?utf-8\"?\\s*+");

    /** @throws IllegalArgumentException if the text is no content type */
    public static ContentType parse(String text) {
        Matcher type = TYPE.matcher(text);
        if (!type.matches()) {
            throw new IllegalArgumentException("not a content type: \"" + text + "\"");
        }
        return new ContentType(
                (type.group(1) + "/" + type.group(2)).toLowerCase(Locale.ROOT), Objects.toString(type.group(3), ""));
    }

    /** The parameter's value without its quotes. */
    public Optional<String> parameter(String name) {
        for (Matcher next = PARAMETER.matcher(parameters); next.find(); ) {
            if (next.group(1).equalsIgnoreCase(name)) {
                return SimpleValues.text(next.group(2) != null ? next.group(2) : next.group(3));
            }
        }
        return Optional.empty();
    }

    /** Leaves out a charset that XML has anyway: some clients compare the whole value with the bare type. */
    @Override
    public String toString() {
        return mediaType.endsWith("+xml") && JUST_UTF_8.matcher(parameters).matches()
                ? mediaType
                : mediaType + parameters;
    }
}
