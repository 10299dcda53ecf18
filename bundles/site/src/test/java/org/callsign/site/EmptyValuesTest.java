package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.callsign.site.internal.HomeFolderContents;
import org.callsign.site.internal.keys.ExternalEntries;
import org.callsign.site.internal.keys.SiteKeys;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.YamlTree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmptyValuesTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "~", "null", "''", "' '"})
    void anEmptyOptionalValueIsAbsent(String empty) {
        HomeFolderContents written = HomeFolderContents.of("""
                domain: example.org
                policy:
                  deadline: %1$s
                users:
                  - id: sip:ann@example.org
                    display-name: %1$s
                    status: %1$s
                    max-affiliations: %1$s
                    attributes:
                      grade:
                groups:
                  - id: sip:fire@example.org
                    display-name: %1$s
                    type: %1$s
                    maximum-duration: %1$s
                """.formatted(empty));
        HomeFolderContents leftOut = HomeFolderContents.of(
                "{domain: example.org, users: [{id: sip:ann@example.org}], groups: [{id: sip:fire@example.org}]}");

        assertThat(SiteFixtures.describe(written.site())).isEqualTo(SiteFixtures.describe(leftOut.site()));
        assertThat(written.sections()).isEqualTo(leftOut.sections());
    }

    @Test
    void anEmptyPasswordIsNoneAndIsPointedOut() {
        HomeFolderContents contents =
                HomeFolderContents.of("domain: x\nusers:\n  - id: sip:a@x\n    password: #secret\n");

        assertThat(contents.site().users().get(0).credentials().password()).isEmpty();
        assertThat(contents.warnings()).singleElement().asString().startsWith("site.yaml:4: password: left out");
    }

    @Test
    void aRequiredValueMayNotBeEmpty() {
        assertThat(SiteFixtures.problems(() -> SiteReader.parse("domain: x\nusers:\n  - id:\n")))
                .singleElement()
                .asString()
                .contains("id: expected a URI");
    }

    @Test
    void anEmptyVariableDoesNotTurnTokensOff() {
        ReadContext context = new ReadContext();
        String yaml = "domain: x\ntokens:\n  jwks: ${env:KEYS}\n";
        new SiteKeys(YamlTree.parse("site.yaml", yaml, Map.of("KEYS", ""), context), ExternalEntries.NONE, context)
                .sections();

        assertThat(SiteFixtures.problems(context::finish)).containsExactly("site.yaml:3: jwks: must not be empty");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT0S", "P0Y0M0DT0H0M0.000S", "0s"})
    void aTimeLimitOfZeroIsNoLimit(String zero) {
        Site site = SiteReader.parse("""
                domain: x
                groups: [{id: sip:g@x, maximum-duration: %1$s, hang-timer: %1$s}]
                service:
                  group-time-limit: %1$s
                  max-duration-with-floor-control: %1$s
                  max-duration-without-floor-control: %1$s
                  max-user-request-time: %1$s
                """.formatted(zero));

        assertThat(site.groups().get(0).settings().maximumDuration()).isEmpty();
        assertThat(site.groups().get(0).settings().hangTimer()).isEqualTo(Duration.ofDays(365));
        assertThat(site.service()).isEqualTo(SiteReader.parse("domain: x").service());
    }
}
