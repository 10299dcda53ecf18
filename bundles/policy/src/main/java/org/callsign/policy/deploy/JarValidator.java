package org.callsign.policy.deploy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.osgi.framework.Constants;

/** Checks a jar before the framework sees it. */
final class JarValidator {
    private static final int END_SIGNATURE = 0x06054b50;
    private static final int END_LENGTH = 22;

    private JarValidator() {}

    static void check(FileContent jar) throws DeploymentException {
        if (!hasEnd(jar.bytes())) {
            throw new DeploymentException("is not a whole jar");
        }
        Attributes headers = new Attributes();
        // Reading an entry checks its CRC. The framework would find a damaged class only when a question needed it.
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(jar.bytes()))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals(JarFile.MANIFEST_NAME)) {
                    headers = new Manifest(zip).getMainAttributes();
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new DeploymentException("is damaged: " + e.getMessage());
        }
        if (headers.getValue(Constants.BUNDLE_SYMBOLICNAME) == null) {
            throw new DeploymentException("is not an OSGi bundle: its manifest has no Bundle-SymbolicName");
        }
        if (headers.getValue(Constants.FRAGMENT_HOST) != null) {
            throw new DeploymentException("is a fragment, which cannot be started");
        }
    }

    /** A zip ends with a record that gives the length of the comment after it. */
    private static boolean hasEnd(byte[] bytes) {
        ByteBuffer zip = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int comment = 0; comment <= Math.min(0xffff, bytes.length - END_LENGTH); comment++) {
            int start = bytes.length - END_LENGTH - comment;
            if (zip.getInt(start) == END_SIGNATURE && zip.getChar(start + END_LENGTH - 2) == comment) {
                return true;
            }
        }
        return false;
    }
}
