package org.callsign.admin.state;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.admin.health.Readiness;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The server at a glance. */
@Component(service = Overview.class)
public final class Overview {
    /** A census looks at every entry of the site, so a large site's is reused: for 5 s with 100,000 entries. */
    private static final long REUSE_NANOS_PER_ENTRY = 50_000;

    private static final int SMALL_SITE = 1000;

    private final Features features;
    private final Checkup checkup;
    private final String version;
    private final Instant started = Instant.now();
    private Census census = new Census(0, 0, 0);
    private long staleAt = System.nanoTime();

    /** @param domain none, like the counts, on a node that is not serving */
    public record StatusJson(
            Checkup.Condition status,
            List<Checkup.FaultJson> faults,
            String version,
            Instant started,
            Optional<String> domain,
            Optional<CountsJson> counts,
            List<PolicyDesk.PolicyJson> policies) {}

    /**
     * @param affiliations pairs of a user and a group owned here
     * @param aliasHolders pairs of a user and an alias owned here
     */
    public record CountsJson(
            int users,
            int loggedOn,
            int groups,
            int affiliations,
            int aliases,
            int aliasHolders,
            int calls,
            int emergencies,
            int privateEmergencies) {}

    private record Census(int loggedOn, int affiliations, int aliasHolders) {}

    @Activate
    public Overview(BundleContext context, @Reference Features features, @Reference Readiness readiness) {
        this(
                features,
                new Checkup(features, readiness::health),
                context.getBundle().getVersion().toString());
    }

    public Overview(Features features, Checkup checkup, String version) {
        this.features = features;
        this.checkup = checkup;
        this.version = version;
    }

    public Checkup checkup() {
        return checkup;
    }

    public StatusJson status() {
        Checkup.HealthJson health = checkup.ready(true);
        boolean stuck = health.faults().stream().anyMatch(fault -> fault.cause().equals("stuck"));
        Optional<Site> site = Optional.ofNullable(features.directory).map(Directory::site);
        return new StatusJson(
                health.status(),
                health.faults(),
                version,
                started,
                site.map(Site::domain),
                site.filter(any -> features.loop != null && !stuck).map(this::count),
                new PolicyDesk(features).all());
    }

    private CountsJson count(Site site) {
        Census taken = census(site);
        return new CountsJson(
                site.users().size(),
                taken.loggedOn(),
                site.groups().size(),
                taken.affiliations(),
                site.aliases().size(),
                taken.aliasHolders(),
                new Calls(features).all().size(),
                new Groups(features).urgent().size(),
                new PrivateEmergencyList(features).all().size());
    }

    private synchronized Census census(Site site) {
        int entries =
                site.users().size() + site.groups().size() + site.aliases().size();
        if (entries <= SMALL_SITE || System.nanoTime() - staleAt >= 0) {
            Steps steps = features.steps();
            Holders holders = new Holders(features);
            census = new Census(
                    steps.filter(site.users(), new Users(features)::isLoggedOn).size(),
                    sum(steps.map(site.groups(), new Groups(features)::affiliated)),
                    sum(steps.map(site.aliases(), alias -> holders.of(alias).size())));
            staleAt = System.nanoTime() + entries * REUSE_NANOS_PER_ENTRY;
        }
        return census;
    }

    private static int sum(List<Integer> counts) {
        return counts.stream().mapToInt(Integer::intValue).sum();
    }
}
