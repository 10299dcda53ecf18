package org.callsign.media.internal.process;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;

/**
 * Callsign's classes as a bundle sees them now, in a jar. A bundle's location need not be a file, nor, after an update,
 * hold the classes that are running.
 */
public record BundleClasses(Bundle bundle) implements MediaProcessProxy.Classes {
    @Override
    public String pathIn(Path folder) throws IOException {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        Path jar = folder.resolve("plane.jar");
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (String name : wiring.listResources("org/callsign", "*.class", BundleWiring.LISTRESOURCES_RECURSE)) {
                try (InputStream in = requireNonNull(wiring.getClassLoader().getResourceAsStream(name))) {
                    out.putNextEntry(new ZipEntry(name));
                    in.transferTo(out);
                }
            }
        }
        return jar.toString();
    }
}
