package org.callsign.site;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A site that cannot be put in force. The message has one problem a line. */
public final class InvalidSiteException extends RuntimeException {
    private final List<Problem> problems;

    public InvalidSiteException(List<Problem> problems) {
        super(problems.stream().map(Problem::toString).collect(joining("\n")));
        this.problems = List.copyOf(problems);
    }

    public List<Problem> problems() {
        return problems;
    }
}
