package org.callsign.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;

/** What changes whenever a file is written, replaced or has its permissions changed. Taking one reads no content. */
public record FileStamp(Map<String, Object> attributes) {
    /** Follows symbolic links. A file that is missing, or cannot be examined, has a stamp too. */
    public static FileStamp of(Path file) {
        // A copy can keep a file's size, date and inode, but not its change time.
        String names = file.getFileSystem().supportedFileAttributeViews().contains("unix")
                ? "unix:size,lastModifiedTime,fileKey,ctime"
                : "size,lastModifiedTime,fileKey";
        try {
            return new FileStamp(Files.readAttributes(file, names));
        } catch (NoSuchFileException e) {
            return new FileStamp(Map.of());
        } catch (IOException e) {
            return new FileStamp(Map.of("error", e.toString()));
        }
    }

    public boolean missing() {
        return attributes.isEmpty();
    }
}
