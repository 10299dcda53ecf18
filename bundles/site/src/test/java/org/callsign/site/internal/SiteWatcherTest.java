package org.callsign.site.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.site.SiteFixtures.FIRE;
import static org.callsign.site.SiteFixtures.INCIDENT;
import static org.callsign.site.SiteFixtures.problems;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.callsign.api.GroupId;
import org.callsign.site.Group;
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;
import org.callsign.site.SiteReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteWatcherTest {
    private static final String FIRE_ONLY = "domain: example.org\ngroups:\n  - id: sip:fire@example.org\n";

    @TempDir
    Path home;

    private final List<Site> sites = new ArrayList<>();
    private final List<Map<String, Map<String, Object>>> configurations = new ArrayList<>();
    private HomeFolder folder;
    private SiteWatcher watcher;

    @BeforeEach
    void start() throws IOException {
        write(FIRE_ONLY);
        folder = new HomeFolder(home, Map.of("SECRET", "a$1: #b"));
        watcher = new SiteWatcher(folder, configurations::add);
        watcher.subscribe(sites::add);
    }

    @Test
    void anEditIsAppliedOnceTheFilesStopChanging() throws IOException {
        write("domain: example.org\n");
        poll();
        write(FIRE_ONLY + "policy: {deadline: 1s}\n");
        poll();
        assertThat(sites).hasSize(1);

        poll();
        poll();

        assertThat(sites).hasSize(2);
        assertThat(configurations)
                .extracting(all -> all.get("org.callsign.policy").get("deadline"))
                .containsExactly(100L, 1000L);
    }

    @Test
    void aBrokenEditIsReportedUntilItIsFixed() throws IOException {
        edit(FIRE_ONLY + "    typ: chat\n");

        assertThat(sites).hasSize(1);
        assertThat(configurations).hasSize(1);
        assertThat(watcher.problems()).extracting(SiteProblem::line).containsExactly(4);

        edit(FIRE_ONLY + "    type: chat\n");

        assertThat(watcher.problems()).isEmpty();
        assertThat(latest().group(FIRE).orElseThrow().type()).isEqualTo(Group.Type.CHAT);
    }

    @Test
    void aDocumentThatComesOrGoesIsAnEdit() throws IOException {
        Path copy = Files.createDirectory(home.resolve("documents")).resolve("ann.xml");
        Files.copy(Path.of("src/test/resources/documents/ann.xml"), copy);
        poll();
        poll();
        Files.delete(copy);
        poll();
        poll();

        assertThat(sites).extracting(site -> site.users().size()).containsExactly(0, 1, 0);
    }

    @Test
    void variablesComeFromTheEnvironmentAsPlainText() throws IOException {
        edit(FIRE_ONLY + "store:\n  password: ${env:SECRET}\n  user: x$${env:SECRET}\n");

        assertThat(configurations.get(1).get("org.callsign.store"))
                .containsEntry("password", "a$1: #b")
                .containsEntry("user", "x${env:SECRET}");
    }

    @Test
    void aTemporaryGroupSurvivesEditsAndRestartsUntilItIsRemoved() throws IOException {
        GroupId odd = GroupId.of("sip:o'neill#${env:SECRET}@example.org");
        watcher.create(odd, List.of(FIRE));
        edit(FIRE_ONLY + "    type: chat\n");

        assertThat(latest().temporaryGroupOf(FIRE).map(Group::id)).contains(odd);
        assertThat(SiteReader.read(home).temporaryGroupOf(FIRE).map(Group::id)).contains(odd);

        assertThat(new SiteWatcher(folder, configurations::add).remove(odd)).isTrue();
        assertThat(SiteReader.read(home).temporaryGroupOf(FIRE)).isEmpty();
        assertThat(watcher.remove(FIRE)).isFalse();
    }

    @Test
    void aWrongTemporaryGroupChangesNothing() {
        assertThatThrownBy(() -> watcher.create(INCIDENT, List.of(GroupId.of("sip:other@example.org"))))
                .hasMessageContaining("unknown group");
        assertThatThrownBy(() -> watcher.create(FIRE, List.of(FIRE))).hasMessageContaining("duplicate ID");
        assertThatThrownBy(() -> watcher.create(INCIDENT, List.of())).hasMessageContaining("at least one group");

        assertThat(sites).hasSize(1);
        assertThat(home.resolve(StoredGroups.FILE)).doesNotExist();
    }

    @Test
    void aTemporaryGroupThatCannotBeStoredIsNotPutInForce() throws IOException {
        Files.writeString(home.resolve("data"), "not a folder");

        assertThatThrownBy(() -> watcher.create(INCIDENT, List.of(FIRE))).isInstanceOf(IOException.class);
        assertThat(sites).hasSize(1);
    }

    @Test
    void aBrokenEditDoesNotStopRegrouping() throws IOException {
        edit("domain: [");

        watcher.create(INCIDENT, List.of(FIRE));

        assertThat(latest().group(INCIDENT)).isPresent();
    }

    @Test
    void anEditThatRemovesAConstituentWaitsForTheTemporaryGroupToGo() throws IOException {
        watcher.create(INCIDENT, List.of(FIRE));
        edit("domain: example.org\n");
        assertThat(problems(folder::read))
                .singleElement()
                .asString()
                .startsWith("data/temporary-groups.yaml:3: unknown group");
        assertThat(latest().groups()).hasSize(2);

        watcher.remove(INCIDENT);
        poll();

        assertThat(latest().groups()).isEmpty();
        assertThat(watcher.problems()).isEmpty();
    }

    private Site latest() {
        return sites.get(sites.size() - 1);
    }

    private void write(String yaml) throws IOException {
        Files.writeString(home.resolve("site.yaml"), yaml);
    }

    private void poll() {
        watcher.poll(folder.stamp());
    }

    private void edit(String yaml) throws IOException {
        write(yaml);
        poll();
        poll();
    }
}
