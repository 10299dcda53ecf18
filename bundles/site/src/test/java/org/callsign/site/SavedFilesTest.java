package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.site.SiteFixtures.ANN;
import static org.callsign.site.SiteFixtures.FULL;
import static org.callsign.site.SiteFixtures.describe;
import static org.callsign.site.SiteFixtures.problems;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFilesTest {
    private static final String CLEAN = describe(SiteReader.read(FULL));

    @TempDir
    Path home;

    private String yaml;

    @BeforeEach
    void readTheCleanFile() throws IOException {
        yaml = Files.readString(FULL.resolve("site.yaml"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeIsReadWithOrWithoutAByteOrderMark(String encoding) throws IOException {
        assertThat(describe(read(yaml, encoding))).isEqualTo(CLEAN);
        assertThat(describe(read("\uFEFF" + yaml, encoding))).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r", "  \n", "\t\n", "\n\t\n", "\n \n", "\u00A0\n"})
    void lineEndsDoNotMatter(String end) throws IOException {
        assertThat(describe(read(yaml.replace("\n", end), "UTF-8"))).isEqualTo(CLEAN);
    }

    @Test
    void aTabMaySeparateAValueFromItsKey() throws IOException {
        assertThat(describe(read(yaml.replace(": ", ":\t").replace(", ", ",\t"), "UTF-8")))
                .isEqualTo(CLEAN);
    }

    @Test
    void aNoBreakSpaceMayFollowAKey() throws IOException {
        assertThat(describe(read(yaml.replaceAll("(?m)^([ -]*[a-z-]+): ", "$1:\u00A0"), "UTF-8")))
                .isEqualTo(CLEAN);
    }

    @Test
    void aCodeFenceThatCameWithPastingIsNamed() {
        assertThat(problems(() -> SiteReader.parse("```yaml\n" + yaml + "```\n")))
                .containsExactly("site.yaml:1: this line is a Markdown code fence, not YAML; remove it");
    }

    @Test
    void aLegacyCodePageIsNotGuessed() throws IOException {
        Files.write(home.resolve("site.yaml"), yaml.getBytes("windows-1252"));

        assertThat(problems(() -> SiteReader.read(home)))
                .containsExactly("site.yaml:20: the encoding of this line is not UTF-8; save the file as UTF-8");
    }

    @ParameterizedTest
    @CsvSource({"'\t', a tab", "'\u00A0\u00A0', \"<U+00A0>\""})
    void indentationThatIsNotSpacesIsNamed(String indent, String named) {
        assertThat(problems(() -> SiteReader.parse("domain: example.org\nadmin:\n" + indent + "token: x\n")))
                .containsExactly("site.yaml:3: this line is indented with " + named + "; YAML needs plain spaces");
    }

    @ParameterizedTest
    @CsvSource({"windows-1252, windows-1252", "UTF-16, UTF-16", "UTF-16, UTF-8", "UTF-8, UTF-16LE"})
    void aDocumentsDeclarationCountsUnlessItsBytesSayOtherwise(String declared, String encoding) throws IOException {
        String xml = "\r\n  "
                + Files.readString(Path.of("src/test/resources/documents/ann.xml"))
                        .replace("UTF-8", declared);
        Files.write(
                Files.createDirectories(home.resolve("documents/users")).resolve("ANN.XML"), xml.getBytes(encoding));

        assertThat(read("domain: example.org", "UTF-8").user(ANN).orElseThrow().organization())
                .contains("Feuerwehr Zürich & Umland");
    }

    private Site read(String text, String encoding) throws IOException {
        Files.writeString(home.resolve("site.yaml"), text, Charset.forName(encoding));
        return SiteReader.read(home);
    }
}
