package org.callsign.policy.deploy;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files in {@code deploy/}, each by its path within that folder.
 *
 * @param unreadable why a file cannot be read; if it could be before, {@code files} has what it held then
 * @param stamps for each file, a value that changes whenever a file is written, even with the same bytes
 */
record DeployFolderListing(Map<String, FileContent> files, Map<String, String> unreadable, Map<String, Object> stamps) {
    static final String SHADOW = "shadow/";
    static final String JAR = ".jar";
    static final String CFG = ".cfg";

    Set<String> names(String extension) {
        return Stream.concat(files.keySet().stream(), unreadable.keySet().stream())
                .filter(name -> name.endsWith(extension))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The configurations by PID. A shadow gets the one in {@code shadow/}, or else the one in force. */
    Map<String, FileContent> configurations(boolean shadow) {
        Map<String, FileContent> byPid = new HashMap<>();
        files.forEach((name, content) -> {
            if (name.endsWith(CFG) && !name.startsWith(SHADOW)) {
                byPid.putIfAbsent(pid(name), content);
            } else if (name.endsWith(CFG) && shadow) {
                byPid.put(pid(name), content);
            }
        });
        return byPid;
    }

    static String pid(String name) {
        return name.substring(name.indexOf('/') + 1, name.length() - CFG.length());
    }
}
