package org.callsign.site.internal;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HomeFolderTest {
    @ParameterizedTest
    @ValueSource(strings = {"site.yaml", "documents/fire.xml"})
    void noticesAFileThatIsOverwrittenWithTheSameSizeAndDate(String name, @TempDir Path home) throws IOException {
        Files.createDirectory(home.resolve("documents"));
        Path file = Files.writeString(home.resolve(name), "old");
        FileTime date = Files.getLastModifiedTime(file);
        HomeFolder folder = new HomeFolder(home);
        long before = folder.stamp();

        // Written until the file system's clock has moved on.
        await().until(() -> {
            Files.setLastModifiedTime(Files.writeString(file, "new"), date);
            return folder.stamp() != before;
        });
    }
}
