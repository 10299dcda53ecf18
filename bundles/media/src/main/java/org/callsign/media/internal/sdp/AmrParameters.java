package org.callsign.media.internal.sdp;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.callsign.codec.SpeechStream.Format;

/**
 * The {@code a=fmtp} parameters of AMR and AMR-WB (RFC 4867 8.1). Unknown ones are left out, as an answer must leave
 * them out (8.3.1). Any other codec has none.
 */
record AmrParameters(Map<String, String> values) {
    /** A set of modes has one bit for each. AMR-WB has nine, and AMR the first eight. */
    static final int ALL_MODES = 0x1ff;

    static final String MODE_SET = "mode-set";
    static final String PERIOD = "mode-change-period";
    static final String NEIGHBOUR = "mode-change-neighbor";
    static final String CAPABILITY = "mode-change-capability";

    private static final AmrParameters NONE = new AmrParameters(Map.of());
    private static final Set<String> KNOWN = Set.of(
            MODE_SET, PERIOD, NEIGHBOUR, CAPABILITY, "octet-align", "crc", "robust-sorting", "interleaving", "max-red");

    static boolean applyTo(Format format) {
        String encoding = format.encoding();
        return encoding.equals("AMR-WB") || encoding.equals("AMR");
    }

    static AmrParameters of(Format format) {
        if (format.fmtp().isEmpty() || !applyTo(format)) {
            return NONE;
        }
        Map<String, String> values = new LinkedHashMap<>();
        for (String parameter : format.fmtp().get().split(";", -1)) {
            String[] parts = parameter.split("=", 2);
            String name = parts[0].strip().toLowerCase(Locale.ROOT);
            if (parts.length == 2 && KNOWN.contains(name)) {
                values.putIfAbsent(name, parts[1].strip());
            }
        }
        return new AmrParameters(Collections.unmodifiableMap(values));
    }

    boolean is(String name, String value) {
        return value.equals(values.get(name));
    }

    /** The layout of a payload. Each of the other three parameters implies octet alignment. */
    List<Object> packing() {
        boolean crc = is("crc", "1");
        boolean sorted = is("robust-sorting", "1");
        String interleaving = values.getOrDefault("interleaving", "");
        return List.of(is("octet-align", "1") || crc || sorted || !interleaving.isEmpty(), crc, sorted, interleaving);
    }

    /** All modes, unless {@code mode-set} names at least one. */
    int modes() {
        int modes = 0;
        for (String entry : values.getOrDefault(MODE_SET, "").split(",", -1)) {
            String mode = entry.strip();
            if (mode.length() == 1 && mode.charAt(0) >= '0' && mode.charAt(0) <= '8') {
                modes |= 1 << (mode.charAt(0) - '0');
            }
        }
        return modes == 0 ? ALL_MODES : modes;
    }

    AmrParameters withModes(int modes) {
        if (modes == modes()) {
            return this;
        }
        if (modes == ALL_MODES) {
            Map<String, String> rest = new LinkedHashMap<>(values);
            rest.remove(MODE_SET);
            return new AmrParameters(Collections.unmodifiableMap(rest));
        }
        return with(
                MODE_SET,
                IntStream.range(0, Integer.SIZE)
                        .filter(mode -> (modes >> mode & 1) != 0)
                        .mapToObj(Integer::toString)
                        .collect(joining(",")));
    }

    AmrParameters with(String name, String value) {
        Map<String, String> changed = new LinkedHashMap<>(values);
        changed.put(name, value);
        return new AmrParameters(Collections.unmodifiableMap(changed));
    }

    /** The format with these parameters in place of its own. */
    Format onto(Format format) {
        String text = values.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .collect(joining(";"));
        return new Format(
                format.payloadType(), format.rtpmap(), Optional.of(text).filter(any -> !any.isEmpty()));
    }
}
