package org.callsign.admin;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** Static files that the HTTP server gives to anyone, so they must hold no state. Any thread. */
@ConsumerType
@FunctionalInterface
public interface StaticPages {
    /** The file at a path that starts with a slash. */
    Optional<File> at(String path);

    /** A text file. */
    record File(String mediaType, String text) {}
}
