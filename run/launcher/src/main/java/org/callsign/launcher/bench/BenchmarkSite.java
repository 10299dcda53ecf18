package org.callsign.launcher.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A site for benchmarks. Users u0, u1 and so on come in teams of a hundred, each with groups of its own; each three of
 * the first users share an alias; and the very first are in the large groups too.
 *
 * @param large the sizes of the large groups
 */
public record BenchmarkSite(int users, int aliases, List<Integer> large) {
    static final String DOMAIN = "example.org";
    static final String PARTICIPATING = "sip:participating@" + DOMAIN;
    static final int GROUPS_PER_TEAM = 6;
    static final int HOLDERS = 3;

    private static final int TEAM_SIZE = 100;

    public static BenchmarkSite of(int users) {
        return new BenchmarkSite(users, 0, List.of());
    }

    static String user(int number) {
        return "sip:u" + number + "@" + DOMAIN;
    }

    static String teamGroup(int user, int which) {
        return "sip:g" + user / TEAM_SIZE + "-" + which + "@" + DOMAIN;
    }

    static String largeGroup(int size) {
        return "sip:all" + size + "@" + DOMAIN;
    }

    static String alias(int number) {
        return "sip:a" + number + "@" + DOMAIN;
    }

    /** The users, groups and aliases, as a site file has them. */
    public String entries() {
        StringBuilder yaml = new StringBuilder("users:\n");
        for (int user = 0; user < users; user++) {
            yaml.append("  - {id: \"").append(user(user)).append("\", attributes: {organisation: fire}}\n");
        }
        yaml.append("groups:\n");
        for (int first = 0; first < users; first += TEAM_SIZE) {
            for (int which = 0; which < GROUPS_PER_TEAM; which++) {
                yaml.append(entry(teamGroup(first, which), "members", first, Math.min(first + TEAM_SIZE, users)));
            }
        }
        large.forEach(size -> yaml.append(entry(largeGroup(size), "members", 0, size + 1)));
        yaml.append(aliases == 0 ? "" : "aliases:\n");
        for (int alias = 0; alias < aliases; alias++) {
            yaml.append(entry(alias(alias), "users", alias * HOLDERS, (alias + 1) * HOLDERS));
        }
        return yaml.toString();
    }

    private static String entry(String id, String key, int from, int to) {
        return "  - {id: \"" + id + "\", attributes: {organisation: fire}, " + key + ": " + list(from, to) + "}\n";
    }

    /** A range of users, as a YAML list. */
    static String list(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(user -> '"' + user(user) + '"')
                .collect(joining(", ", "[", "]"));
    }
}
