package org.callsign.launcher;

import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the HOME argument, and refuses a file: it is easy to give site.yaml by mistake. */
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
