package org.callsign.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;

/**
 * The lines before a message's body, unfolded (RFC 3261 7.3.1). The stack would lose the space of a fold, and would end
 * a line at a bare CR, behind which a client could hide a header from its core.
 *
 * @param size where the body starts
 */
record Head(List<String> lines, int size) {
    static Head of(byte[] bytes) throws ParseException {
        List<String> lines = new ArrayList<>(16);
        StringBuilder line = new StringBuilder(128);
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
            if (!line.isEmpty() && text.charAt(0) != ' ' && text.charAt(0) != '\t') {
                lines.add(line.toString().stripTrailing());
                line.setLength(0);
            }
            line.append(text);
        }
        if (line.isEmpty()) {
            throw new ParseException("no start line", 0);
        }
        lines.add(line.toString().stripTrailing());
        return new Head(lines, start);
    }
}
