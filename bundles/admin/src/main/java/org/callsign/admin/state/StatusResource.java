package org.callsign.admin.state;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.admin.health.ReadinessMonitor;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The server at a glance. */
@Component(service = StatusResource.class)
public final class StatusResource {
    /** Counting reads every entry of the site, so a large site's counts are reused: for 5 s with 100,000 entries. */
    private static final long REUSE_NANOS_PER_ENTRY = 50_000;

    private static final int SMALL_SITE = 1000;

    private final FeatureServices features;
    private final HealthCheck healthCheck;
    private final String version;
    private final Instant started = Instant.now();
    private SiteCounts siteCounts = new SiteCounts(0, 0, 0);
    private long staleAt = System.nanoTime();

    /** @param domain none, like the counts, on a node that is not serving */
    public record StatusJson(
            HealthCheck.Condition status,
            List<HealthCheck.FaultJson> faults,
            String version,
            Instant started,
            Optional<String> domain,
            Optional<CountsJson> counts,
            List<PoliciesResource.PolicyJson> policies) {}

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

    private record SiteCounts(int loggedOn, int affiliations, int aliasHolders) {}

    @Activate
    public StatusResource(
            BundleContext context, @Reference FeatureServices features, @Reference ReadinessMonitor readiness) {
        this(
                features,
                new HealthCheck(features, readiness::health),
                context.getBundle().getVersion().toString());
    }

    public StatusResource(FeatureServices features, HealthCheck healthCheck, String version) {
        this.features = features;
        this.healthCheck = healthCheck;
        this.version = version;
    }

    public HealthCheck healthCheck() {
        return healthCheck;
    }

    public StatusJson status() {
        HealthCheck.HealthJson health = healthCheck.ready(true);
        boolean stuck = health.faults().stream().anyMatch(fault -> fault.cause().equals("stuck"));
        Optional<Site> site = Optional.ofNullable(features.directory).map(Directory::site);
        return new StatusJson(
                health.status(),
                health.faults(),
                version,
                started,
                site.map(Site::domain),
                site.filter(any -> features.loop != null && !stuck).map(this::count),
                new PoliciesResource(features).all());
    }

    private CountsJson count(Site site) {
        SiteCounts taken = siteCounts(site);
        return new CountsJson(
                site.users().size(),
                taken.loggedOn(),
                site.groups().size(),
                taken.affiliations(),
                site.aliases().size(),
                taken.aliasHolders(),
                new CallsResource(features).all().size(),
                new GroupsResource(features).urgent().size(),
                new PrivateEmergenciesResource(features).all().size());
    }

    private synchronized SiteCounts siteCounts(Site site) {
        int entries =
                site.users().size() + site.groups().size() + site.aliases().size();
        if (entries <= SMALL_SITE || System.nanoTime() - staleAt >= 0) {
            LoopCalls loopCalls = features.loopCalls();
            AliasesResource aliasesResource = new AliasesResource(features);
            siteCounts = new SiteCounts(
                    loopCalls
                            .filter(site.users(), new UsersResource(features)::isLoggedOn)
                            .size(),
                    sum(loopCalls.map(site.groups(), new GroupsResource(features)::affiliated)),
                    sum(loopCalls.map(
                            site.aliases(), alias -> aliasesResource.of(alias).size())));
            staleAt = System.nanoTime() + entries * REUSE_NANOS_PER_ENTRY;
        }
        return siteCounts;
    }

    private static int sum(List<Integer> counts) {
        return counts.stream().mapToInt(Integer::intValue).sum();
    }
}
