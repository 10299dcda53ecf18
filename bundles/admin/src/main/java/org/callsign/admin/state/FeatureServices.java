package org.callsign.admin.state;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.callsign.admin.StaticPages;
import org.callsign.admin.http.ApiException;
import org.callsign.api.view.AliasView;
import org.callsign.api.view.CallView;
import org.callsign.kernel.Loop;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.GroupSessions;
import org.callsign.ports.media.Media;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.UserSubscriptions;
import org.callsign.sip.SipCounters;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.TemporaryGroups;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The rest of the server. Any of it may be missing: a standby has no loop, and an operator may stop a bundle. */
@Component(service = FeatureServices.class)
public final class FeatureServices {
    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable Loop loop;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable Directory directory;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable TemporaryGroups temporaryGroups;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable Registrations registrations;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable ServedAffiliations served;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable OwnedAffiliations owned;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable Aliases aliases;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable AliasView aliasView;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable CallView callView;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable CallControl callControl;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable GroupSessions sessions;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable Media media;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable SipCounters sip;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable PolicyAdmin policies;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    public volatile @Nullable StaticPages pages;

    @Reference(policy = DYNAMIC)
    public volatile List<UserSubscriptions> subscriptions = List.of();

    public Site site() {
        return serving(directory).site();
    }

    LoopCalls loopCalls() {
        return new LoopCalls(serving(loop));
    }

    /** A feature without which a request cannot be answered. */
    static <T> T need(@Nullable T feature, String bundle) {
        if (feature == null) {
            throw ApiException.unavailable("the bundle org.callsign." + bundle + " is not running");
        }
        return feature;
    }

    /** What a feature lists; one that is not running lists nothing. */
    static <T, R> List<R> listed(@Nullable T feature, Function<T, ? extends Collection<R>> list) {
        return feature == null ? List.of() : List.copyOf(list.apply(feature));
    }

    private static <T> T serving(@Nullable T core) {
        if (core == null) {
            throw ApiException.unavailable("this node is not serving; /health/ready says why");
        }
        return core;
    }
}
