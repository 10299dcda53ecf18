package org.callsign.site;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;

/** Reads text files as editors save them. */
public final class TextFileReader {
    private TextFileReader() {}

    /** The text of a file that cannot name its encoding: see {@link #decode(String, byte[], Charset)}. */
    public static String decode(String file, byte[] bytes) {
        return decode(file, bytes, UTF_8);
    }

    /**
     * The text, without a byte order mark and with every line ending as a line feed. UTF-16 and UTF-32 are known by
     * their first bytes. A legacy code page cannot be told from another, so it is never guessed.
     *
     * @param declared the encoding if the first bytes show none
     * @throws InvalidSiteException naming the first line that is not text in that encoding
     */
    public static String decode(String file, byte[] bytes, Charset declared) {
        CharsetDecoder decoder = encoding(bytes, declared).newDecoder();
        CharBuffer decoded = CharBuffer.allocate((int) Math.ceil(bytes.length * (double) decoder.maxCharsPerByte()));
        boolean failed = decoder.decode(ByteBuffer.wrap(bytes), decoded, true).isError();
        decoded.flip();
        while (decoded.hasRemaining() && decoded.charAt(0) == '\uFEFF') {
            decoded.get();
        }
        String text = decoded.toString().replace("\r\n", "\n").replace('\r', '\n');
        if (failed) {
            throw new InvalidSiteException(List.of(new SiteProblem(
                    file,
                    1 + (int) text.chars().filter(c -> c == '\n').count(),
                    "the encoding of this line is not " + decoder.charset() + "; save the file as UTF-8")));
        }
        return text;
    }

    private static Charset encoding(byte[] bytes, Charset declared) {
        int start = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (start == 0xFFFE0000 || (start & 0x00FFFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (start >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (start >>> 16 == 0xFFFE || (start & 0x00FF0000) == 0) {
            return UTF_16LE;
        }
        if (start >>> 16 == 0xFEFF || start >>> 24 == 0) {
            return UTF_16BE;
        }
        return start >>> 8 == 0xEFBBBF ? UTF_8 : declared;
    }
}
