package org.callsign.site;

/**
 * A fault in one of the site's files.
 *
 * @param file the file's path within the home folder
 * @param line counted from 1, or 0 if the fault is with the whole file
 */
public record SiteProblem(String file, int line, String message) {
    @Override
    public String toString() {
        return file + (line > 0 ? ":" + line : "") + ": " + message;
    }
}
