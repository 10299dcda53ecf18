package org.callsign.codec.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns bytes into text, however they were saved. A charset detected from the bytes takes precedence over a declared
 * one.
 */
public final class CharsetDecoding {
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char REPLACEMENT = '\uFFFD';
    private static final int DECLARATION_BYTES = 128;
    private static final Pattern DECLARATION = Pattern.compile("\\s*+(<\\?xml\\s[^>]*+>)");
    private static final Pattern ENCODING = Pattern.compile("encoding\\s*+=\\s*+[\"']([^\"']++)");

    /**
     * How nearly every document starts. Looking for it first avoids the regular expressions, which cost as much as
     * parsing the XML.
     */
    private static final byte[] USUAL = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>".getBytes(UTF_8);

    private CharsetDecoding() {}

    public static boolean isBlank(byte[] content) {
        for (byte b : content) {
            if (b < 0 || b > ' ') {
                return false;
            }
        }
        return true;
    }

    /** Text that should be UTF-8. If it is not, it is taken as Latin-1, in which any bytes are valid. */
    public static String ofText(byte[] content) {
        return trimmed(
                decode(content, detected(content).orElse(UTF_8)).orElseGet(() -> new String(content, ISO_8859_1)));
    }

    /**
     * An XML document (RFC 7303 3.2) without its declaration, which is no longer needed and is often misplaced.
     *
     * @throws IllegalArgumentException if the charset is unknown or the bytes are not in it
     */
    public static String ofXml(byte[] content, Optional<String> charsetParameter) {
        if (charsetParameter.isEmpty() && startsAsUsual(content)) {
            String usual = new String(content, USUAL.length, content.length - USUAL.length, UTF_8);
            if (usual.indexOf(REPLACEMENT) < 0) {
                return trimmed(usual);
            }
        }
        Charset charset = detected(content)
                .or(() -> charsetParameter.or(() -> declared(content)).map(CharsetDecoding::nonUtf16Charset))
                .orElse(UTF_8);
        String text = trimmed(decode(content, charset)
                .orElseThrow(() -> new IllegalArgumentException("the text is not valid " + charset)));
        Matcher declaration = DECLARATION.matcher(text);
        return declaration.lookingAt()
                ? text.substring(0, declaration.start(1)) + text.substring(declaration.end())
                : text;
    }

    private static boolean startsAsUsual(byte[] content) {
        return content.length > USUAL.length && Arrays.equals(content, 0, USUAL.length, USUAL, 0, USUAL.length);
    }

    /** The charset that a byte order mark or the zero byte of a first ASCII character gives away. */
    private static Optional<Charset> detected(byte[] content) {
        int first = content.length < 2 ? -1 : (content[0] & 0xFF) << 8 | (content[1] & 0xFF);
        if (first == 0xEFBB) {
            return Optional.of(UTF_8);
        }
        if (first == 0xFEFF || first >> 8 == 0) {
            return Optional.of(UTF_16BE);
        }
        return first == 0xFFFE || (first & 0xFF) == 0 ? Optional.of(UTF_16LE) : Optional.empty();
    }

    private static Optional<String> declared(byte[] content) {
        Matcher declaration =
                DECLARATION.matcher(new String(content, 0, Math.min(content.length, DECLARATION_BYTES), ISO_8859_1));
        Matcher encoding = ENCODING.matcher(declaration.lookingAt() ? declaration.group(1) : "");
        return encoding.find() ? Optional.of(encoding.group(1)) : Optional.empty();
    }

    /** The bytes are known not to be UTF-16, so that label is left over from before they were sent as UTF-8. */
    private static Charset nonUtf16Charset(String label) {
        try {
            Charset charset = Charset.forName(label);
            return charset.equals(US_ASCII) || charset.name().startsWith("UTF-") ? UTF_8 : charset;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("unknown charset \"" + label + "\"", e);
        }
    }

    private static Optional<String> decode(byte[] content, Charset charset) {
        String text = new String(content, charset);
        try {
            return Optional.of(
                    text.indexOf(REPLACEMENT) < 0
                            ? text
                            : charset.newDecoder()
                                    .decode(ByteBuffer.wrap(content))
                                    .toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    /** Drops a byte order mark, and the NUL that ends a C string. */
    private static String trimmed(String text) {
        int start = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? 1 : 0;
        int end = text.length();
        while (end > start && text.charAt(end - 1) <= ' ') {
            end--;
        }
        return text.substring(start, end);
    }
}
