package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.callsign.api.GroupId;
import org.callsign.site.Directory;
import org.callsign.site.Group;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.callsign.site.TemporaryGroups;
import org.junit.Test;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

public class SiteIT extends FelixTestBase {
    private static final GroupId RED = GroupId.of("sip:red@example.org");
    private static final GroupId JOINT = GroupId.of("sip:joint@example.org");

    @Test
    public void editsAndRegroupingReachListenersAndOnlyChangedSectionsAreUpdated() throws IOException {
        Directory directory = service(Directory.class);
        List<Site> heard = new CopyOnWriteArrayList<>();
        context.registerService(SiteListener.class, (before, after) -> heard.add(after), null);
        Configuration sip = service(ConfigurationAdmin.class).getConfiguration("org.callsign.sip", "?");
        Configuration policy = service(ConfigurationAdmin.class).getConfiguration("org.callsign.policy", "?");
        long sipChanges = sip.getChangeCount();

        home().writeSite(TestHome.SERVER + "grops: []\n");
        await().atMost(PATIENCE).until(() -> !directory.problems().isEmpty());
        assertThat(heard).isEmpty();

        home().writeSite(TestHome.SERVER + "policy: {deadline: 2s}\ngroups: [{id: " + RED + "}]\n");
        await().atMost(PATIENCE).until(() -> heard.size() == 1);
        assertThat(directory.site().groups()).extracting(Group::id).containsExactly(RED);
        assertThat(directory.problems()).isEmpty();
        assertThat(policy.getProperties().get("deadline")).isEqualTo(2000L);
        assertThat(sip.getChangeCount()).isEqualTo(sipChanges);

        service(TemporaryGroups.class).create(JOINT, List.of(RED));
        assertThat(heard).hasSize(2);
        assertThat(directory.site().temporaryGroupOf(RED).map(Group::id)).contains(JOINT);
    }
}
