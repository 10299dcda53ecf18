package org.callsign.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class HomeArgumentTest {
    @Test
    void refusesTheSiteFileInPlaceOfItsFolder(@TempDir Path home) throws IOException {
        String site = Files.createFile(home.resolve("site.yaml")).toString();

        assertThatThrownBy(() -> new CommandLine(new CheckCommand()).parseArgs(site))
                .hasMessageEndingWith(site + " is a file; give the folder that holds site.yaml");
    }

    @Test
    void takesAFolderThatIsStillToBeMade(@TempDir Path parent) {
        Path home = parent.resolve("station");

        assertThat(new HomeArgument().convert(home.toString())).isEqualTo(home);
    }
}
