package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.site.SiteFixtures.problems;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteProblemsTest {
    @Test
    void allProblemsComeAtOnceInTheOrderOfTheirLines() {
        assertThat(problems(() -> SiteReader.parse("""
                        domain: example.org
                        users:
                          - id: sip:ann@example.org
                            max-afiliations: 8
                          - id: sip:ann@EXAMPLE.org
                        groups:
                          - id: sip:fire@example.org
                            members: [sip:anne@example.org]
                            hang-timer: 30
                        media: {ports: 40000-30000}
                        """)))
                .containsExactly(
                        "site.yaml:4: unknown key \"max-afiliations\"; did you mean \"max-affiliations\"?",
                        "site.yaml:5: duplicate ID \"sip:ann@EXAMPLE.org\", which names a user at site.yaml:3",
                        "site.yaml:8: unknown user \"sip:anne@example.org\"; did you mean \"sip:ann@example.org\"?",
                        "site.yaml:9: hang-timer: expected a duration with its unit, such as 500ms, 30s, 10m or 1h, but found \"30\"",
                        "site.yaml:10: ports: expected a rising range of ports, such as 30000-39999, but found \"40000-30000\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            domain: other.org                                               | duplicate key "domain", first on line 1
            psi: {controlling: sip:participating@example.org}               | the two PSIs must differ
            sip: {listen: [127.0.0.1:5060]}                                 | listen: expected udp, tcp or tls
            sip: {listen: [udp:127.0.0.1:70000]}                            | listen: expected udp, tcp or tls
            sip: {listen: []}                                               | needs at least one address
            sip: {listen: [udp:[::1]:5060]}                                 | an IPv6 address in brackets needs quotes
            sip: {trusted: [10.0.0.0/33]}                                   | expected an IP address, or a range
            sip: {trusted: [10.0.0.256]}                                    | expected an IP address, or a range
            sip: {trusted: core.example.org}                                | expected an IP address, or a range
            admin: {tls: true}                                              | needs a certificate and a key
            content: {listen: "127.0.0.1:8081", tls: true}                  | needs a certificate and a key
            content: {listen: "0.0.0.0:8081"}                               | url must say where clients reach it
            content: {listen: "[::]:8081"}                                  | url must say where clients reach it
            content: {url: "https://ptt.example.org/?a"}                    | expected an http or https URL
            content: {url: ptt.example.org}                                 | expected an http or https URL
            policy: {deadline: 0s}                                          | must be from 1ms to 365d
            store: {password: "${env:CALLSIGN_NOT_SET}"}                    | variable "CALLSIGN_NOT_SET" is not set
            store: {password: ${env:HOME}}                                  | needs quotes
            store: {password: !secret }                                     | starts with ! needs quotes
            store: {password: *secret }                                     | starts with * needs quotes
            tokens: {jwks: "http://idms.example.org/keys"}                  | must be a file or an https URL
            service: {t1-end-of-rtp-media: 7s}                              | must be from 1ms to 6s
            service: {hang-time: 1s, private-call: {hang-time: 2s}}         | duplicate key "hang-time"
            service: {transmit-time: {depth: 2}}                            | unknown key "depth"
            service: {normal-resource-priority: mcpttp.16}                  | a level from 0 to 15
            service: {integrity-protection: true}                           | cannot encrypt or sign
            users: {id: sip:a@x}                                            | expected a list
            users: [{password: x}]                                          | missing key "id"
            users: [{ID: sip:a@x}]                                          | did you mean "id"?
            users: [{id: a@x}]                                              | expected a URI
            users: [{id: spi:a@x}]                                          | expected a URI
            users: [{id: sip:a@x, password: []}]                            | expected text, but found a list
            users: [{id: sip:a@x, password:secret}]                         | the colon after "password" needs a space
            users: [{id: sip:a@x, ha1-md5: abc}]                            | expected 32 hexadecimal digits
            users: [{id: sip:a@x, max-affiliations: 99999999999}]           | expected a whole number, 0 or more
            users: [{id: sip:a@x, allow: [allow-regroup]}]                  | did you mean "regroup"?
            users: [{id: sip:a@x, allow: [regroup], deny: [regroup]}]       | both allowed and denied
            users: [{id: sip:a@x}, {id: sip:b@x, identities: [sip:a@x]}]    | duplicate identity "sip:a@x"
            users: [{id: sip:a@x, implicit-affiliations: [sip:g@x]}]        | unknown group "sip:g@x": it has no entry
            users: [{id: sip:controlling@example.org}]                      | names the controlling function
            groups: [{id: sip:g@x, type: radio}]                            | expected one of prearranged, chat
            groups: [{id: sip:g@x, protect-floor-control-signalling: true}] | cannot protect the floor control
            groups: [{id: sip:g@x, multi-talker-control: yes}]              | one talker at a time
            groups: [{id: sip:g@x, constituents: [sip:g@x]}]                | cannot be a constituent
            groups: [{id: sip:g@x, constituents: []}]                       | needs at least one group
            aliases: [{id: sip:f@x, max-holders: 0}]                        | expected a whole number, 1 or more
            aliases: [{id: sip:f@x, take-over: maybe}]                      | expected true or false
            peers: [{address: udp:h:1, participating: sip:p@h}]             | missing key "controlling"
            """)
    void oneMistakeGetsOneMessageThatNamesItsCause(String line, String cause) {
        assertThat(problems(() -> SiteReader.parse("domain: example.org\n" + line + "\n")))
                .singleElement()
                .asString()
                .startsWith("site.yaml:2: ")
                .contains(cause)
                .doesNotContain("secret");
    }

    @Test
    void entriesThatClashAreNamedWithEachOther() {
        assertThat(problems(() -> SiteReader.parse("""
                        domain: example.org
                        users: [{id: sip:a@x}]
                        groups:
                          - {id: sip:g@x, members: [sip:a@x, {id: sip:a@x}]}
                          - {id: sip:t@x, constituents: [sip:g@x]}
                          - {id: sip:u@x, constituents: [sip:g@x]}
                        aliases: [{id: sip:g@x}]
                        peers:
                          - {address: udp:h:1, participating: sip:p@h, controlling: sip:c@h}
                          - {address: udp:h:1, participating: sip:p@i, controlling: sip:c@i}
                        """)))
                .containsExactly(
                        "site.yaml:4: duplicate user \"sip:a@x\" in this list",
                        "site.yaml:6: \"sip:g@x\" is a constituent of sip:t@x already",
                        "site.yaml:7: duplicate ID \"sip:g@x\", which names a group at site.yaml:4",
                        "site.yaml:10: \"udp:h:1\" belongs to the peer at site.yaml:9 already");
    }

    @Test
    void aSyntaxErrorHasItsLineButNotItsText() {
        assertThat(problems(() -> SiteReader.parse("domain: example.org\nstore:\n  password: secret: x\n")))
                .containsExactly("site.yaml:3: not YAML: mapping values are not allowed here");
    }

    @Test
    void aFileThatIsEmptyMissingOrEndlessSaysSo(@TempDir Path home) {
        assertThat(problems(() -> SiteReader.parse(""))).containsExactly("site.yaml:1: missing key \"domain\"");
        assertThat(problems(() -> SiteReader.read(home)))
                .containsExactly("site.yaml: there is no such file in " + home);
        assertThat(problems(() -> SiteReader.parse("[".repeat(5_000))))
                .containsExactly("site.yaml:1: nested more than 32 deep");
    }
}
