package org.callsign.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsolePagesTest {
    private final ConsolePages pages = new ConsolePages();

    @Test
    void everyFileIsServed() throws IOException {
        Path folder = Path.of("src/main/resources/org/callsign/console");
        try (Stream<Path> files = Files.walk(folder)) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(pages.at("/" + folder.relativize(file))
                                    .orElseThrow()
                                    .text())
                            .isEqualTo(Files.readString(file)));
        }
        assertThat(pages.at("/").orElseThrow().mediaType()).isEqualTo("text/html");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/missing.js", "/ConsolePages.class", "/../console/main.js", "/views", "//main.js"})
    void nothingElseIs(String path) {
        assertThat(pages.at(path)).isEmpty();
    }
}
