package org.callsign.site;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;

/** The names that the tests' sites share. */
public final class SiteFixtures {
    public static final Path FULL = Path.of("src/test/resources/full");
    public static final UserId ANN = UserId.of("sip:ann@example.org");
    public static final UserId BEN = UserId.of("sip:ben@example.org");
    public static final UserId CAT = UserId.of("sip:cat@south.example.org");
    public static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    public static final GroupId INCIDENT = GroupId.of("sip:incident@example.org");
    public static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    private SiteFixtures() {}

    public static List<String> problems(Runnable reading) {
        InvalidSiteException thrown = catchThrowableOfType(InvalidSiteException.class, reading::run);
        return thrown == null
                ? List.of()
                : thrown.problems().stream().map(SiteProblem::toString).toList();
    }

    /** Everything in a site, as text that is the same for equal sites. */
    public static String describe(Site site) {
        List<Object> parts =
                new ArrayList<>(List.of(site.summary(), site.participating(), site.service(), site.peers()));
        site.users().forEach(user -> parts.add(List.of(user, user.credentials().password())));
        site.groups()
                .forEach(group -> parts.add(List.of(
                        group,
                        group.displayName(),
                        group.type(),
                        group.members(),
                        group.constituents(),
                        group.settings())));
        parts.addAll(site.aliases());
        return parts.stream().map(Object::toString).collect(joining("\n"));
    }
}
