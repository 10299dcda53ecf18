package org.callsign.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A URI taken apart by the grammars of RFC 3261 25.1 and RFC 3966 clause 3. */
record UriParts(String scheme, String user, String host, OptionalInt port, Map<String, String> parameters) {
    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(\\[[0-9a-fA-F:.]+]|[\\p{L}\\p{N}_.*-]+)(?::(\\d{1,5}))?");
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    /** Letters beyond ASCII are sent escaped wherever they stand, so that spelling must mean the same. */
    private static final Pattern ESCAPED_LETTERS = Pattern.compile("(?:%[89a-fA-F]\\p{XDigit})++");

    private static final Pattern VISUAL_SEPARATORS = Pattern.compile("[-.()]");
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*");

    /** Parameters that tell two SIP URIs apart even if only one of them has it. */
    private static final Set<String> SIGNIFICANT = Set.of("user", "ttl", "method", "maddr", "transport");

    static Optional<UriParts> of(String text) {
        int colon = text.indexOf(':');
        if (colon < 1
                || colon == text.length() - 1
                || hasForbiddenCharacter(text)
                || !SCHEME.matcher(text).region(0, colon).matches()) {
            return Optional.empty();
        }
        String scheme = lower(text.substring(0, colon));
        String rest = text.substring(colon + 1);
        return switch (scheme) {
            case "sip", "sips" -> sip(scheme, rest);
            case "tel" -> Optional.of(tel(rest));
            default ->
                Optional.of(new UriParts(scheme, unescape(ESCAPED_LETTERS, rest), "", OptionalInt.empty(), Map.of()));
        };
    }

    private static Optional<UriParts> sip(String scheme, String rest) {
        int at = rest.lastIndexOf('@');
        String server = before('?', rest.substring(at + 1));
        String host = before(';', server);
        Matcher address = HOST_AND_PORT.matcher(unescape(ESCAPED_LETTERS, host));
        if (at == 0 || !address.matches()) {
            return Optional.empty();
        }
        String digits = address.group(2);
        OptionalInt port = digits == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(digits));
        String user = at < 0 ? "" : unescape(rest.substring(0, at));
        return Optional.of(new UriParts(scheme, user, lower(address.group(1)), port, parameters(server)));
    }

    private static UriParts tel(String rest) {
        String number = digits(unescape(ESCAPED_LETTERS, before(';', rest)));
        return new UriParts("tel", number, "", OptionalInt.empty(), parameters(rest));
    }

    String canonical() {
        StringBuilder text = new StringBuilder(scheme).append(':').append(user);
        if (!host.isEmpty()) {
            text.append(user.isEmpty() ? "" : "@").append(host);
        }
        port.ifPresent(number -> text.append(':').append(number));
        parameters.forEach((name, value) -> {
            if (scheme.equals("tel") || SIGNIFICANT.contains(name)) {
                boolean number = name.equals("ext") || (name.equals("phone-context") && value.startsWith("+"));
                text.append(';').append(name).append('=').append(number ? digits(value) : lower(value));
            }
        });
        return text.toString();
    }

    private static Map<String, String> parameters(String text) {
        int start = text.indexOf(';');
        if (start < 0) {
            return Map.of();
        }
        Map<String, String> sorted = new TreeMap<>();
        for (String parameter : text.substring(start + 1).split(";", -1)) {
            String name = before('=', parameter);
            String value = parameter.substring(Math.min(name.length() + 1, parameter.length()));
            sorted.putIfAbsent(lower(unescape(name)), unescape(value));
        }
        return sorted;
    }

    /** These would let a URI break out of a header. Letters beyond ASCII are tolerated: real aliases have them. */
    private static boolean hasForbiddenCharacter(String text) {
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            int c = text.codePointAt(i);
            // XML cannot carry these, so an identity with one would arrive as another.
            boolean noCharacter = c == 0xFFFE || c == 0xFFFF || Character.getType(c) == Character.SURROGATE;
            if (c <= ' ' || c == '<' || c == '>' || c == '"' || Character.isISOControl(c) || noCharacter) {
                return true;
            }
        }
        return false;
    }

    private static String unescape(String text) {
        return unescape(ESCAPES, text);
    }

    /** A percent sign that starts no escape stands for itself. */
    private static String unescape(Pattern escapes, String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        return escapes.matcher(text).replaceAll(run -> {
            byte[] bytes = HexFormat.of().withPrefix("%").parseHex(run.group());
            return Matcher.quoteReplacement(new String(bytes, UTF_8));
        });
    }

    private static String digits(String number) {
        return lower(VISUAL_SEPARATORS.matcher(number).replaceAll(""));
    }

    private static String before(char delimiter, String text) {
        int end = text.indexOf(delimiter);
        return end < 0 ? text : text.substring(0, end);
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
