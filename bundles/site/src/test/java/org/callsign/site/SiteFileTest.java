package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.site.SiteFixtures.ANN;
import static org.callsign.site.SiteFixtures.BEN;
import static org.callsign.site.SiteFixtures.CAT;
import static org.callsign.site.SiteFixtures.CHIEF;
import static org.callsign.site.SiteFixtures.FIRE;
import static org.callsign.site.SiteFixtures.FULL;
import static org.callsign.site.SiteFixtures.INCIDENT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteFileTest {
    private static final Site SITE = SiteReader.read(FULL);

    @Test
    void aDomainAloneIsASiteOnLoopback(@TempDir Path home) throws IOException {
        Files.writeString(home.resolve("site.yaml"), "domain: example.org\nusers:\n");

        Site site = SiteReader.read(home);
        var sections = SiteReader.configurations(home);

        assertThat(site.summary()).isEqualTo("example.org: 0 users, 0 groups, 0 aliases, 0 peers");
        assertThat(site.participating()).hasToString("sip:participating@example.org");
        assertThat(site.service().emergencyResourcePriority()).hasToString("mcpttp.15");
        assertThat(sections.get("org.callsign.sip"))
                .containsEntry("listen", new String[] {"udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"})
                .containsEntry("trusted", new String[0]);
        assertThat(sections.get("org.callsign.media"))
                .containsEntry("address", "127.0.0.1")
                .containsEntry("ports", "30000-39999");
        assertThat(sections.get("org.callsign.admin"))
                .containsEntry("listen", "127.0.0.1:8080")
                .doesNotContainKey("token");
        assertThat(sections.get("org.callsign.policy")).containsEntry("deadline", 100L);
        assertThat(sections.get("org.callsign.store")).containsEntry("server", "sip:controlling@example.org");
        assertThat(sections.values()).allSatisfy(section -> assertThat(section).containsEntry("home", home.toString()));
    }

    @Test
    void serverSectionsBecomeProperties() {
        var sections = SiteReader.configurations(FULL);

        assertThat(sections.get("org.callsign.sip"))
                .containsEntry("listen", new String[] {"udp:127.0.0.1:5062", "tls:[::1]:5061"})
                .containsEntry("trusted", new String[] {"127.0.0.1", "10.0.0.0/8"});
        assertThat(sections.get("org.callsign.media")).containsEntry("emergency.ports", 40);
        assertThat(sections.get("org.callsign.policy")).containsEntry("deadline", 250L);
    }

    @Test
    void aUserHasWhatTheFileSays() {
        User ann = SITE.userWithIdentity(Uri.of("tel:+41445550100")).orElseThrow();

        assertThat(ann.id()).isEqualTo(ANN);
        assertThat(SITE.userWithIdentity(ANN.uri())).isEmpty();
        assertThat(ann.credentials().password()).contains("0123");
        assertThat(ann.toString()).doesNotContain("0123");
        assertThat(ann.maxAffiliations()).isEqualTo(8);
        assertThat(ann.implicitAffiliations()).containsExactly(FIRE);
        assertThat(ann.may(UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER)).isTrue();
        assertThat(ann.mayCall(CAT)).isTrue();
        assertThat(ann.mayCall(BEN)).isFalse();
        assertThat(ann.mayRaise(EmergencyRequest.EMERGENCY_GROUP_CALL, FIRE)).isTrue();
        assertThat(ann.mayRaise(EmergencyRequest.EMERGENCY_GROUP_CALL, INCIDENT))
                .isFalse();
        assertThat(ann.mayRaise(EmergencyRequest.EMERGENCY_ALERT, FIRE)).isFalse();
        assertThat(ann.mayRaise(EmergencyRequest.IMMINENT_PERIL_CALL, INCIDENT)).isTrue();
        assertThat(ann.allowedAliases(CHIEF).mayCall(AliasId.of("sip:doctor@south.example.org")))
                .isTrue();
        assertThat(ann.allowedAliases(CHIEF).mayCall(CHIEF)).isFalse();
        assertThat(ann.compatibility()).isEqualTo(Compatibility.MCOP);
        assertThat(SITE.attributes(ANN)).containsEntry("station", "Zürich");
    }

    @Test
    void aUserMayDoEverythingButActOnOthers() {
        User ben = SITE.userWithIdentity(Uri.of("SIP:ben@EXAMPLE.org")).orElseThrow();

        assertThat(ben.maxAffiliations()).isEqualTo(64);
        assertThat(ben.maxSimultaneousCalls()).isEqualTo(Site.UNLIMITED);
        assertThat(ben.maxSimultaneousAuthorizations()).isEqualTo(3);
        assertThat(EnumSet.complementOf(EnumSet.copyOf(ben.permissions())))
                .extracting(Enum::name)
                .containsExactlyInAnyOrder(
                        "FORCE_AUTO_ANSWER",
                        "REGROUP",
                        "REQUEST_AFFILIATED_GROUPS",
                        "REQUEST_TO_AFFILIATE_OTHER_USERS",
                        "RECOMMEND_TO_AFFILIATE_OTHER_USERS",
                        "QUERY_FUNCTIONAL_ALIAS_OTHER_USER",
                        "TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER");
    }

    @Test
    void aMembersOwnPermissionsWinOverTheGroups() {
        Group fire = SITE.group(FIRE).orElseThrow();

        assertThat(fire.type()).isEqualTo(Group.Type.PREARRANGED);
        assertThat(fire.members()).extracting(GroupMember::priority).containsExactly(0, 9);
        assertThat(fire.members()).extracting(GroupMember::required).containsExactly(false, true);
        assertThat(fire.allows(ANN, GroupPermission.JOIN_HANDLING)).isTrue();
        assertThat(fire.allows(ANN, GroupPermission.CONFERENCE_STATE)).isFalse();
        assertThat(fire.allows(BEN, GroupPermission.CONFERENCE_STATE)).isTrue();
        assertThat(fire.allows(CAT, GroupPermission.GETTING_AFFILIATION_LIST)).isTrue();
        assertThat(fire.allows(CAT, GroupPermission.JOIN_HANDLING)).isFalse();
        assertThat(fire.settings().hangTimer()).hasSeconds(20);
        assertThat(fire.settings().forbiddenDeaffiliationAliases()).containsExactly(CHIEF);
    }

    @Test
    void aTemporaryGroupHasItsConstituentsMembersAndTheRightsThatBothGive() {
        Group incident = SITE.temporaryGroupOf(FIRE).orElseThrow();

        assertThat(incident.id()).isEqualTo(INCIDENT);
        assertThat(SITE.temporaryGroupOf(GroupId.of("sip:medics@south.example.org")))
                .contains(incident);
        assertThat(incident.members()).extracting(GroupMember::id).containsExactly(ANN, BEN);
        assertThat(incident.allows(BEN, GroupPermission.CONFERENCE_STATE)).isTrue();
        assertThat(incident.allows(ANN, GroupPermission.CONFERENCE_STATE)).isFalse();
        assertThat(incident.allows(BEN, GroupPermission.JOIN_HANDLING)).isFalse();
    }

    @Test
    void aliasesAndTheServiceHaveWhatTheFileSays() {
        assertThat(SITE.alias(CHIEF)).contains(new Alias(CHIEF, Set.of(ANN, BEN), 1, true, 0, Map.of()));
        assertThat(SITE.service().groupTimeLimit()).contains(Duration.ofMinutes(10));
        assertThat(SITE.service().privateCallHangTime()).hasSeconds(90);
        assertThat(SITE.service().floor().t1EndOfRtpMedia()).hasSeconds(2);
        assertThat(SITE.service().normalResourcePriority()).hasToString("mcpttq.2");
    }

    @ParameterizedTest
    @CsvSource({
        "sip:cat@south.example.org, true",
        "sip:cat@SOUTH.example.org, true",
        "tel:+1-555-0101, true",
        "sip:cat@south.example.org.test, false",
        "sip:cat@southXexample.org, false",
        "sip:ann@example.org, false"
    })
    void aPeerServesByPatternOrByName(String id, boolean served) {
        assertThat(SITE.peerServing(Uri.of(id)).isPresent()).isEqualTo(served);
    }

    @Test
    void anEntryForAPeersUserIsOnlyInformational() {
        assertThat(SITE.user(CAT)).isPresent();
        assertThat(SITE.userWithIdentity(CAT.uri())).isEmpty();
    }

    @Test
    void anchorsShareSettings() {
        Site site = SiteReader.parse("""
                domain: example.org
                users:
                  - &crew {id: sip:ann@example.org, max-affiliations: 2}
                  - {<<: *crew, id: sip:ben@example.org}
                """);

        assertThat(site.user(BEN).orElseThrow().maxAffiliations()).isEqualTo(2);
    }

    @Test
    void aPasswordGivesTheHashThatCouldStandInForIt() {
        // The example of RFC 2617 3.5.
        String md5 = "939e7578ed9e3c518a452acee763bce9";
        Site site = SiteReader.parse("""
                domain: example.org
                users:
                  - {id: sip:ann@example.org, password: Circle Of Life}
                  - {id: sip:ben@example.org, ha1-md5: %s}
                """.formatted(md5.toUpperCase(Locale.ROOT)));

        assertThat(site.users())
                .extracting(user -> user.credentials().ha1("MD5", "Mufasa", "testrealm@host.com"))
                .containsExactly(Optional.of(md5), Optional.of(md5));
        assertThat(site.users())
                .extracting(user -> user.credentials().ha1("SHA-256", "a", "b").map(String::length))
                .containsExactly(Optional.of(64), Optional.empty());
    }
}
