package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;

/**
 * The lines before a message's body, unfolded (RFC 3261 7.3.1). JAIN-SIP's unfolding would lose the space of a fold. It
 * would also end a line at a bare CR, which would let a client hide a header from its core.
 *
 * @param size where the body starts
 */
record MessageHead(List<String> lines, int size) {
    static MessageHead of(byte[] bytes) throws ParseException {
        List<String> lines = new ArrayList<>(16);
        StringBuilder folded = new StringBuilder(0);
        int start = 0;
        while (start < bytes.length) {
            int end = start;
            while (end < bytes.length && bytes[end] != '\n') {
                end++;
            }
            int length = end - start - (end > start && bytes[end - 1] == '\r' ? 1 : 0);
            String text = new String(bytes, start, length, UTF_8);
            start = Math.min(end + 1, bytes.length);
            if (text.isEmpty()) {
                break;
            }
            if (lines.isEmpty() || (text.charAt(0) != ' ' && text.charAt(0) != '\t')) {
                unfold(lines, folded);
                lines.add(text);
            } else {
                folded.append(text);
            }
        }
        if (lines.isEmpty()) {
            throw new ParseException("no start line", 0);
        }
        unfold(lines, folded);
        lines.replaceAll(String::stripTrailing);
        return new MessageHead(lines, start);
    }

    private static void unfold(List<String> lines, StringBuilder folded) {
        if (!folded.isEmpty()) {
            lines.add(lines.remove(lines.size() - 1) + folded);
            folded.setLength(0);
        }
    }
}
