package org.callsign.site;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A site that cannot be put in force. The message has one problem a line. */
public final class InvalidSiteException extends RuntimeException {
    private final List<SiteProblem> problems;

    public InvalidSiteException(List<SiteProblem> problems) {
        super(problems.stream().map(SiteProblem::toString).collect(joining("\n")));
        this.problems = List.copyOf(problems);
    }

    public List<SiteProblem> problems() {
        return problems;
    }
}
