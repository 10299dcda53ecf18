package org.callsign.codec;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.function.Predicate;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.SimpleValues;

/** The lines of a description's session level or of one of its streams, in the order of RFC 8866 clause 5. */
record SdpSection(List<String> lines) {
    /**
     * Times and their repeats stay in the order given, as do attributes and lines of unknown types, which come last.
     */
    private static final String ORDER = "mvosiuepcbtzk";

    SdpSection {
        List<String> sorted = new ArrayList<>(lines);
        sorted.sort(Comparator.comparingInt(SdpSection::rank));
        lines = List.copyOf(sorted);
    }

    private static int rank(String line) {
        int rank = ORDER.indexOf(line.charAt(0) == 'r' ? 't' : line.charAt(0));
        return rank < 0 ? ORDER.length() : rank;
    }

    static SdpSection of(String... lines) {
        return new SdpSection(List.of(lines));
    }

    /** The session level and then each stream. Blank lines and white space around a line are dropped. */
    static List<SdpSection> split(String text) {
        List<String> all = text.lines()
                .map(SdpSection::stripped)
                .filter(line -> !line.isEmpty())
                .toList();
        BodyLimits.check("lines", all.size(), BodyLimits.SDP_LINES);
        if (all.isEmpty() || !all.get(0).equals("v=0")) {
            throw new IllegalArgumentException("the first line is not v=0");
        }
        List<SdpSection> sections = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < all.size(); i++) {
            String line = LineBreakGuard.checked(all.get(i));
            if (line.indexOf('=') != 1 || line.charAt(0) < 'a' || line.charAt(0) > 'z') {
                throw new IllegalArgumentException("line " + (i + 1) + " does not start with a small letter and =");
            }
            if (line.charAt(0) == 'm') {
                sections.add(new SdpSection(all.subList(start, i)));
                start = i;
            }
        }
        sections.add(new SdpSection(all.subList(start, all.size())));
        return sections;
    }

    /**
     * Strips control characters from the end of every line, as from the end of the body, since any line may end up
     * last.
     */
    private static String stripped(String line) {
        int end = line.length();
        while (end > 0 && isPadding(line.charAt(end - 1))) {
            end--;
        }
        return line.substring(0, end).stripLeading();
    }

    private static boolean isPadding(char c) {
        return (c > 0 && c < ' ') || Character.isWhitespace(c);
    }

    /** The network type, address type and address, as c= and o= lines end. */
    static String network(String address) {
        return (address.indexOf(':') < 0 ? "IN IP4 " : "IN IP6 ") + address;
    }

    static List<String> fields(String text) {
        List<String> fields = new ArrayList<>();
        for (StringTokenizer words = new StringTokenizer(text); words.hasMoreTokens(); ) {
            fields.add(words.nextToken());
        }
        return fields;
    }

    /** What follows the prefix in the first line that has it. */
    Optional<String> value(String prefix) {
        for (String line : lines) {
            if (starts(line, prefix)) {
                return Optional.of(line.substring(prefix.length()).strip());
            }
        }
        return Optional.empty();
    }

    /** The whole lines that have any of the prefixes. */
    List<String> select(String... prefixes) {
        return lines.stream().filter(line -> starts(line, prefixes)).toList();
    }

    SdpSection without(String... prefixes) {
        return without(line -> starts(line, prefixes));
    }

    SdpSection without(Predicate<String> unwanted) {
        return new SdpSection(lines.stream().filter(unwanted.negate()).toList());
    }

    SdpSection plus(List<String> more) {
        List<String> all = new ArrayList<>(lines);
        all.addAll(more);
        return new SdpSection(all);
    }

    /** The address of the c= line, without brackets or a multicast suffix. */
    Optional<String> address() {
        return value("c=").map(connection -> {
            List<String> fields = fields(connection);
            if (fields.size() != 3) {
                throw new IllegalArgumentException("not a connection: \"c=" + connection + "\"");
            }
            return LineBreakGuard.word(
                    "address", fields.get(2).split("/", 2)[0].replace("[", "").replace("]", ""));
        });
    }

    SdpSection withAddress(String address) {
        return without("c=").plus(List.of("c=" + network(address)));
    }

    /** The fields of the m= line: media, port, protocol and formats. */
    List<String> media() {
        List<String> fields = fields(lines.get(0).substring(2));
        if (fields.size() < 4) {
            throw new IllegalArgumentException("not a media line: \"" + lines.get(0) + "\"");
        }
        return fields;
    }

    int port() {
        return (int) SimpleValues.inRange(
                "port", SimpleValues.count(media().get(1).split("/", 2)[0]), 0, SimpleValues.MAX_PORT);
    }

    /** The stream as one refuses or removes it (RFC 3264 clauses 6 and 8.2). */
    SdpSection refused() {
        List<String> fields = media();
        fields.set(1, "0");
        return of("m=" + String.join(" ", fields));
    }

    private static boolean starts(String line, String... prefixes) {
        for (String prefix : prefixes) {
            if (line.regionMatches(true, 0, prefix, 0, prefix.length())) {
                return true;
            }
        }
        return false;
    }
}
