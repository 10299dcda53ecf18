package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;

/** The site of these scenarios. Users are served by a.org unless they say otherwise; b.org owns fire and chief. */
final class PresenceSites {
    static final String ANN = "sip:ann@a.org";
    static final String BEN = "sip:ben@a.org";
    static final String BOSS = "sip:boss@a.org";
    static final String EVE = "sip:eve@a.org";
    static final String CAT = "sip:cat@b.org";
    static final String FIRE = "sip:fire@b.org";
    static final String MEDICS = "sip:medics@b.org";
    static final String HOME = "sip:home@a.org";
    static final String CHIEF = "sip:chief@b.org";
    static final String CREW = "sip:crew@b.org";
    static final String CLERK = "sip:clerk@a.org";

    static final String SITE = """
            users:
              - {id: "sip:ann@a.org", max-affiliations: 2}
              - {id: "sip:ben@a.org", allow: [takeover-functional-alias-other-user]}
              - id: sip:boss@a.org
                allow: [request-affiliated-groups, request-to-affiliate-other-users,
                        recommend-to-affiliate-other-users, query-functional-alias-other-user]
              - {id: "sip:eve@a.org", deny: [functional-alias-binding-with-group]}
              - {id: "sip:cat@b.org", allow: [takeover-functional-alias-other-user]}
            groups:
              - {id: "sip:fire@b.org", members: ["sip:ann@a.org", "sip:ben@a.org", "sip:cat@b.org"]}
              - {id: "sip:medics@b.org", members: ["sip:ann@a.org", "sip:cat@b.org"]}
              - {id: "sip:home@a.org", members: ["sip:ann@a.org", "sip:ben@a.org", "sip:cat@b.org"]}
            aliases:
              - id: sip:chief@b.org
                users: ["sip:ann@a.org", "sip:ben@a.org", "sip:cat@b.org"]
                max-holders: 1
                take-over: true
              - {id: "sip:crew@b.org", users: ["sip:ann@a.org", "sip:ben@a.org", "sip:cat@b.org"], max-holders: 2}
              - id: sip:clerk@a.org
                users: ["sip:cat@b.org", "sip:ben@a.org", "sip:ann@a.org"]
                max-holders: 1
                take-over: true
            """;

    private PresenceSites() {}

    /** The site with one passage changed. */
    static String with(String passage, String replacement) {
        assertThat(SITE).containsOnlyOnce(passage);
        return SITE.replace(passage, replacement);
    }
}
