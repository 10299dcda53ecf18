package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.site.SiteFixtures.ANN;
import static org.callsign.site.SiteFixtures.BEN;
import static org.callsign.site.SiteFixtures.CAT;
import static org.callsign.site.SiteFixtures.CHIEF;
import static org.callsign.site.SiteFixtures.FIRE;
import static org.callsign.site.SiteFixtures.INCIDENT;
import static org.callsign.site.SiteFixtures.problems;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteDocumentsTest {
    private static final Path DOCUMENTS = Path.of("src/test/resources/documents");

    @TempDir
    Path home;

    @BeforeEach
    void copyTheDocuments() throws IOException {
        Files.createDirectories(home.resolve("documents"));
        for (String name : List.of("ann.xml", "fire.xml", "service.xml")) {
            Files.copy(DOCUMENTS.resolve(name), home.resolve("documents").resolve(name));
        }
        siteFile("");
    }

    @Test
    void aProfileGivesOnlyWhatItSays() {
        User ann = read().user(ANN).orElseThrow();

        assertThat(ann.permissions())
                .containsExactly(
                        UserPermission.PRIVATE_CALL,
                        UserPermission.EMERGENCY_GROUP_CALL,
                        UserPermission.IMMINENT_PERIL_CALL,
                        UserPermission.ACTIVATE_EMERGENCY_ALERT,
                        UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER,
                        UserPermission.PREARRANGED_GROUP_CALL,
                        UserPermission.CHAT_GROUP_CALL);
        assertThat(ann.organization()).contains("Feuerwehr Zürich & Umland");
        assertThat(List.of(ann.maxAffiliations(), ann.maxSimultaneousCalls(), ann.maxSimultaneousAuthorizations()))
                .containsExactly(5, 3, 2);
        assertThat(ann.implicitAffiliations()).containsExactly(FIRE);
        assertThat(ann.privateCallList()).containsExactly(BEN);
        assertThat(ann.incomingPrivateCallList()).containsExactly(CAT);
        assertThat(ann.allowedAliases(CHIEF).toCall()).containsExactly(CHIEF);
        assertThat(ann.mayRaise(EmergencyRequest.EMERGENCY_GROUP_CALL, FIRE)).isTrue();
        assertThat(ann.mayRaise(EmergencyRequest.EMERGENCY_GROUP_CALL, INCIDENT))
                .isFalse();
        assertThat(ann.mayRaise(EmergencyRequest.EMERGENCY_ALERT, INCIDENT)).isTrue();
        assertThat(ann.mayRaise(EmergencyRequest.IMMINENT_PERIL_CALL, FIRE)).isFalse();
        assertThat(ann.mayRaise(EmergencyRequest.PRIVATE_EMERGENCY_ALERT, BEN)).isFalse();
    }

    @Test
    void aGroupsRulesAreWorkedOutForEachUser() {
        Group fire = read().group(FIRE).orElseThrow();

        assertThat(fire.members())
                .containsExactly(
                        new GroupMember(
                                ANN,
                                7,
                                Optional.of("dispatcher"),
                                true,
                                false,
                                false,
                                Set.of(
                                        GroupPermission.JOIN_HANDLING,
                                        GroupPermission.IMMINENT_PERIL_CALL,
                                        GroupPermission.CONFERENCE_STATE)),
                        new GroupMember(
                                BEN,
                                0,
                                Optional.empty(),
                                false,
                                true,
                                false,
                                Set.of(GroupPermission.JOIN_HANDLING, GroupPermission.IMMINENT_PERIL_CALL)));
        assertThat(fire.allows(CAT, GroupPermission.CONFERENCE_STATE)).isTrue();
        assertThat(fire.allows(CAT, GroupPermission.JOIN_HANDLING)).isFalse();
    }

    @Test
    void whatADocumentLeavesOutHasTheStandardsDefault() {
        Site site = read();
        Group fire = site.group(FIRE).orElseThrow();

        assertThat(fire.type()).isEqualTo(Group.Type.CHAT);
        assertThat(fire.settings().protectMedia()).isTrue();
        assertThat(fire.settings().proceedWithoutRequiredMembers()).isFalse();
        assertThat(site.service().numLevelsPriorityHierarchy()).isEqualTo(4);
    }

    @Test
    void settingsAndAliasesComeFromTheDocuments() {
        Site site = read();
        GroupSettings fire = site.group(FIRE).orElseThrow().settings();

        assertThat(fire.hangTimer()).hasMillis(12_500);
        assertThat(fire.maximumDuration()).contains(Duration.ofHours(26));
        assertThat(fire.audioCutIn()).isTrue();
        assertThat(fire.preferredVoiceEncodings()).containsExactly("AMR-WB");
        assertThat(fire.forbiddenDeaffiliationAliases()).containsExactly(CHIEF);
        assertThat(site.service().floor().t2StopTalking()).hasSeconds(45);
        assertThat(site.service().floor().c7FloorIdle()).isEqualTo(2);
        assertThat(site.service().emergencyResourcePriority()).hasToString("mcpttq.14");
        assertThat(site.alias(CHIEF)).contains(new Alias(CHIEF, Set.of(ANN), 2, true, 4, Map.of()));
    }

    @Test
    void theSiteFileOverridesTheDocumentsKeyByKey() throws IOException {
        siteFile("""
                service: {time-limit: 5s}
                users:
                  - {id: sip:ann@example.org, password: x, allow: [regroup], deny: [private-call]}
                groups:
                  - {id: sip:fire@example.org, deny: [conference-state], allow: [initiate-conference]}
                """);

        Site site = read();
        User ann = site.user(ANN).orElseThrow();

        assertThat(ann.credentials().password()).contains("x");
        assertThat(ann.maxAffiliations()).isEqualTo(5);
        assertThat(ann.permissions())
                .contains(UserPermission.REGROUP, UserPermission.EMERGENCY_GROUP_CALL)
                .doesNotContain(UserPermission.PRIVATE_CALL, UserPermission.MANUAL_COMMENCEMENT);
        assertThat(site.group(FIRE).orElseThrow().member(ANN).orElseThrow().permissions())
                .containsExactly(
                        GroupPermission.INITIATE_CONFERENCE,
                        GroupPermission.JOIN_HANDLING,
                        GroupPermission.IMMINENT_PERIL_CALL);
        assertThat(site.group(FIRE).orElseThrow().allows(CAT, GroupPermission.CONFERENCE_STATE))
                .isTrue();
        assertThat(site.service().floor().t2StopTalking()).hasSeconds(5);
        assertThat(site.service().floor().c7FloorIdle()).isEqualTo(2);
    }

    @Test
    void thePreselectedProfileIsInForceAndATieIsReported() throws IOException {
        Files.copy(DOCUMENTS.resolve("ann.xml"), home.resolve("documents/ann2.xml"));
        assertThat(problems(this::read)).singleElement().asString().startsWith("documents/ann2.xml:6: duplicate ID");

        replace("ann2.xml", "<Status>true</Status>", "<Status>0</Status><Pre-selected-indication/>");

        assertThat(read().user(ANN).orElseThrow().enabled()).isFalse();
    }

    @Test
    void aConstituentsDocumentTellsOfItsTemporaryGroupUnlessThatHasItsOwn() throws IOException {
        String constituents = """
                <g:constituent-MCPTT-group-IDs>
                  <g:constituent-MCPTT-group-ID>sip:fire@example.org</g:constituent-MCPTT-group-ID>
                </g:constituent-MCPTT-group-IDs>""";
        replace(
                "fire.xml",
                "<list>",
                "<g:on-network-regrouped temporary-MCPTT-group-ID='" + INCIDENT + "'>" + constituents
                        + "</g:on-network-regrouped><list>");
        assertThat(read().temporaryGroupOf(FIRE).map(Group::id)).contains(INCIDENT);

        Files.writeString(home.resolve("documents/incident.xml"), """
                <group xmlns="urn:oma:xml:poc:list-service" xmlns:g="urn:3gpp:ns:mcpttGroupInfo:1.0">
                  <list-service uri="sip:incident@example.org">
                    <display-name>Incident</display-name>
                    <list><entry uri="sip:fire@example.org"/></list>
                    <g:protect-floor-control-signalling>false</g:protect-floor-control-signalling>
                    <g:on-network-temporary>%s</g:on-network-temporary>
                  </list-service>
                </group>""".formatted(constituents));

        Group incident = read().temporaryGroupOf(FIRE).orElseThrow();
        assertThat(incident.displayName()).contains("Incident");
        assertThat(incident.allows(BEN, GroupPermission.JOIN_HANDLING)).isTrue();
    }

    @Test
    void whatIsNotForThisServerIsLeftOut() throws IOException {
        replace("fire.xml", "icsi.mcptt", "icsi.mcdata.sds");
        Files.writeString(home.resolve("documents/ue.xml"), "<mcptt-UE-configuration/>");
        Files.writeString(home.resolve("documents/._ann.xml"), "not XML");
        Files.writeString(home.resolve("documents/ann.xml~"), "not XML");

        assertThat(read().summary()).isEqualTo("example.org: 1 user, 0 groups, 1 alias, 0 peers");
        List<SiteProblem> warnings = new ArrayList<>();
        SiteReader.read(home, warnings::add);
        assertThat(warnings)
                .extracting(warning -> warning.file() + ": " + warning.message())
                .containsExactly(
                        "documents/ann.xml~: left out, because its name does not end in .xml",
                        "documents/fire.xml: left out, because this group's supported-services has no MCPTT service",
                        "documents/ue.xml: left out, because a UE configuration says nothing to a server");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <g:mcptt-speech/>                                | ''
            enabler="urn:urn-7:3gpp-service.ims.icsi.mcptt"  | ''
            urn:urn-7:3gpp-service.ims.icsi.mcptt            | example:mcptt
            urn:urn-7:3gpp                                   | urn%3Aurn-7%3A3gpp
            """)
    void eitherSignOfMcpttMakesAGroupCount(String right, String other) throws IOException {
        replace("fire.xml", right, other);

        assertThat(read().group(SiteFixtures.FIRE)).isPresent();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fire.xml    | PT12.5S                | 12                               | 15: hang-timer: expected a duration
            fire.xml    | P0Y0M1DT2H             | P1M                              | 16: maximum-duration: expected a duration
            fire.xml    | >7<                    | >256<                            | 9: priority: expected a whole number from 0 to 255
            fire.xml    | g:protect-floor        | g:guard-floor                    | 5: protect-floor-control-signalling: Callsign cannot
            fire.xml    | <join-handling>true    | <join-handling>ja                | 25: join-handling: expected true or false
            fire.xml    | <g:colour              | <g:colour must-understand="true" | 21: colour: marked must-understand
            fire.xml    | </list>                | </lst>                           | 14: not XML: The element type "list" must be
            fire.xml    | poc:list-service       | poc:list                         | 4: group: expected the namespace
            ann.xml     | <mcptt-user-profile x  | <!DOCTYPE a [<!ENTITY b "c">]><mcptt-user-profile x | 2: a DOCTYPE is not allowed
            ann.xml     | mcptt-user-profile     | presence                         | 3: expected a group document, a user profile or
            service.xml | on-network             | off-network                      | 2: missing element
            service.xml | integrity-protection>0 | integrity-protection>1           | 9: integrity-protection: Callsign cannot
            """)
    void aProblemHasItsFileAndLine(String file, String right, String wrong, String problem) throws IOException {
        replace(file, right, wrong);

        assertThat(problems(this::read)).singleElement().asString().startsWith("documents/" + file + ":" + problem);
    }

    private Site read() {
        return SiteReader.read(home);
    }

    private void siteFile(String keys) throws IOException {
        Files.writeString(home.resolve("site.yaml"), "domain: example.org\n" + keys);
    }

    private void replace(String name, String from, String to) throws IOException {
        Path file = home.resolve("documents").resolve(name);
        Files.writeString(file, Files.readString(file).replace(from, to));
    }
}
