package org.callsign.launcher;

import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads HOME, in whose place it is easy to give the site file. */
final class HomeArgument implements ITypeConverter<Path> {
    @Override
    public Path convert(String text) {
        Path home = Path.of(text);
        if (Files.isRegularFile(home)) {
            throw new TypeConversionException(home + " is a file; give the folder that holds site.yaml");
        }
        return home;
    }
}
