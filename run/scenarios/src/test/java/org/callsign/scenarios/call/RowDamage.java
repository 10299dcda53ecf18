package org.callsign.scenarios.call;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.callsign.scenarios.SimulatedStore;

/** The ways in which a stored row of a call can be spoilt. */
record RowDamage(String table, String key, String text) {
    private static final Pattern VALUE = Pattern.compile("(?<=\":)(\"(\\\\.|[^\"\\\\])*+\"|-?\\d+|\\[[^\\[\\]]*+])");

    /** Each row of calls, emergencies and rosters: cut short, and with each of its values in turn made senseless. */
    static List<RowDamage> all(SimulatedStore disk) {
        List<RowDamage> all = new ArrayList<>();
        disk.tables().forEach((table, rows) -> {
            if (table.matches(".*(call|emergenc|roster).*")) {
                rows.forEach(
                        (key, text) -> spoilt(text).forEach(damaged -> all.add(new RowDamage(table, key, damaged))));
            }
        });
        return all;
    }

    private static Stream<String> spoilt(String text) {
        return Stream.concat(
                Stream.of(text.substring(0, text.length() / 2), "{}"),
                VALUE.matcher(text)
                        .results()
                        .map(value -> text.substring(0, value.start())
                                + senseless(value.group())
                                + text.substring(value.end())));
    }

    private static String senseless(String value) {
        return switch (value.charAt(0)) {
            case '"' -> "\"?\"";
            case '[' -> "[]";
            default -> "-1";
        };
    }

    void applyTo(SimulatedStore disk) {
        disk.put(table, key, text);
    }
}
