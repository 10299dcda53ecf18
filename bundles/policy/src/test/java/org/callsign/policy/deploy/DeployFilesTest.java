package org.callsign.policy.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeployFilesTest {
    @Test
    void noPartOfAJarPassesForTheWhole() throws Exception {
        byte[] jar = jar("Bundle-SymbolicName: rules\n");
        JarValidator.check(new FileContent(jar));

        for (int length = 0; length < jar.length; length++) {
            FileContent part = new FileContent(Arrays.copyOf(jar, length));
            assertThatThrownBy(() -> JarValidator.check(part)).hasMessage("is not a whole jar");
        }
    }

    @Test
    void refusesADamagedJarAndOneThatIsNoBundle() throws IOException {
        byte[] damaged = jar("Bundle-SymbolicName: rules\n");
        damaged[55] ^= 1;

        assertThatThrownBy(() -> JarValidator.check(new FileContent(damaged))).hasMessageStartingWith("is damaged");
        assertThatThrownBy(() -> JarValidator.check(new FileContent(jar("Main-Class: A\n"))))
                .hasMessageContaining("no Bundle-SymbolicName");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true"})
    void readsAConfigurationAsEditorsSaveIt(Charset charset, boolean marked) throws DeploymentException {
        FileContent content =
                new FileContent(((marked ? "\uFEFF" : "") + "zone = Tromsø \r\n# note\r\nring:2").getBytes(charset));

        assertThat(CfgFileReader.read("rules", content))
                .containsOnly(Map.entry("zone", "Tromsø"), Map.entry("ring", "2"));
    }

    @ParameterizedTest
    @CsvSource({
        "rules,            zone=Tromsø,      rules.cfg is not UTF-8 text",
        "rules,            file=C:\\users,   broken",
        "rules,            'ring=1\nRing=2', in two ways",
        "org.callsign.sip, listen=x,         use site.yaml"
    })
    void refusesAConfigurationThatCouldBeMisread(String pid, String text, String reason) {
        FileContent content = new FileContent(text.getBytes(Charset.forName("ISO-8859-1")));

        assertThatThrownBy(() -> CfgFileReader.read(pid, content)).hasMessageContaining(reason);
    }

    @Test
    void aFileThatIsDeletedAndWrittenAgainIsNeverMissed(@TempDir Path deploy) throws IOException {
        Files.writeString(deploy.resolve("rules.jar"), "old");
        Files.writeString(deploy.resolve(".rules.jar"), "scratch");
        try (DeployFolderWatcher folder = new DeployFolderWatcher(deploy)) {
            folder.read(true);

            Files.delete(deploy.resolve("rules.jar"));
            assertThat(folder.read(false).files()).containsOnlyKeys("rules.jar");
            Files.writeString(deploy.resolve("rules.jar"), "newer");
            assertThat(folder.read(false).files().get("rules.jar").bytes())
                    .asString()
                    .isEqualTo("old");
            assertThat(folder.read(true).files().get("rules.jar").bytes())
                    .asString()
                    .isEqualTo("newer");
        }
    }

    @Test
    void aJarNeverOutlivesAConfigurationThatWasDeletedJustBeforeIt(@TempDir Path deploy) throws IOException {
        Files.writeString(deploy.resolve("rules.jar"), "jar");
        Files.writeString(deploy.resolve("rules.cfg"), "strict=true");
        try (DeployFolderWatcher folder = new DeployFolderWatcher(deploy)) {
            folder.read(true);
            Files.delete(deploy.resolve("rules.cfg"));
            folder.read(false);
            Files.delete(deploy.resolve("rules.jar"));

            Set<String> left = await().pollInterval(Duration.ofNanos(1))
                    .until(() -> folder.read(false).files().keySet(), names -> names.size() < 2);
            assertThat(left).isEmpty();
        }
    }

    private static byte[] jar(String manifest) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("META-INF/MANIFEST.MF"));
            zip.write(manifest.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
