package org.callsign.alias;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.event.AliasChange;
import org.callsign.api.view.AliasView;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Reply;
import org.callsign.ports.alias.AliasHolderListener;
import org.callsign.ports.alias.AliasResolutionResult;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.policy.PluginEventPublisher;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.PolicyListener;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.SubscriptionSummary;
import org.callsign.ports.subscription.UserSubscriptions;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Site;
import org.callsign.site.SiteListener;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bundle's component: routes its requests, and connects the serving and owning sides to the other features. */
@Component(
        service = {
            RequestHandler.class,
            Aliases.class,
            AliasView.class,
            RegistrationListener.class,
            SiteListener.class,
            PolicyListener.class,
            UserSubscriptions.class
        },
        immediate = true)
public final class AliasFunction
        implements RequestHandler,
                Aliases,
                AliasView,
                RegistrationListener,
                SiteListener,
                PolicyListener,
                UserSubscriptions {
    private static final Logger LOG = LoggerFactory.getLogger(AliasFunction.class);

    private final EventFramework events;
    private final AliasOwner owner;
    private final AliasResolver resolver;
    private final AliasServingServer serving;
    private final AliasGroupBindings bindings;
    private final AliasBindingHandler bindingHandler;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable Registrations registrations;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable PluginEventPublisher pluginEvents;

    @Reference(policy = DYNAMIC)
    volatile List<AliasHolderListener> listeners = List.of();

    @Activate
    public AliasFunction(
            @Reference Loop loop,
            @Reference SipService sip,
            @Reference Directory directory,
            @Reference Policies policies) {
        events = new EventFramework(loop, sip, directory, SipFeature.ALIAS);
        owner = new AliasOwner(events, policies, this::holderChanged);
        resolver = new AliasResolver(events, policies, owner);
        serving = new AliasServingServer(events, policies, owner.owning(), this::userChanged);
        bindings = new AliasGroupBindings(
                events, (user, alias) -> knownAliases(user).anyMatch(alias::equals), this::notifyListeners);
        bindingHandler = new AliasBindingHandler(events, serving, bindings);
        loop.run(() -> {
            owner.owning().start();
            resolver.start();
            serving.servingSide().start();
            events.start();
            owner.removeIneligible();
            bindings.reviewAll();
        });
    }

    @Override
    public SipFeature feature() {
        return SipFeature.ALIAS;
    }

    @Override
    public void handle(IncomingRequest incoming) {
        SipRequest request = incoming.request();
        if (incoming.sender() instanceof SenderIdentity.InDialog) {
            events.handleInDialog(incoming);
        } else if (request.is("MESSAGE")) {
            Requester.of(incoming, registrations).ifPresent(requester -> bindingHandler.handle(incoming, requester));
        } else if (incoming.toControlling() && incoming.sender() instanceof SenderIdentity.Server server) {
            if (request.is("PUBLISH")) {
                owner.owning().publish(incoming);
            } else {
                resolver.subscribe(incoming, server.peer());
            }
        } else if (request.is("PUBLISH")) {
            Requester.of(incoming, registrations).ifPresent(requester -> serving.publish(incoming, requester));
        } else {
            Requester.of(incoming, registrations)
                    .ifPresent(requester -> serving.servingSide().subscribe(incoming, requester));
        }
    }

    private void holderChanged(AliasChange change) {
        LOG.debug("{}: {} {}", change.alias(), change.user(), change.kind());
        resolver.changed(change.alias());
        userChanged(change.user());
        events.loop().afterCommit(() -> Optional.ofNullable(pluginEvents).ifPresent(to -> to.aliasChanged(change)));
    }

    private void userChanged(UserId user) {
        events.loop().execute(() -> bindings.review(user));
        notifyListeners(user);
    }

    private void notifyListeners(UserId user) {
        listeners.forEach(listener -> events.loop().execute(() -> listener.aliasesChanged(user)));
    }

    /** For a user served here the serving side's list counts, because it is the first to know of a deactivation. */
    private Stream<AliasId> knownAliases(UserId user) {
        boolean servedHere = events.site().peerServing(user.uri()).isEmpty();
        return (servedHere ? serving.activated(user) : owner.heldBy(user)).stream();
    }

    @Override
    public Set<AliasId> heldBy(UserId user) {
        Set<AliasId> held = new LinkedHashSet<>();
        Stream.concat(knownAliases(user), bindings.aliasesOf(user)).forEach(held::add);
        return Collections.unmodifiableSet(held);
    }

    @Override
    public void resolve(AliasId alias, UserId caller, boolean emergency, Reply<AliasResolutionResult> reply) {
        resolver.resolve(alias, caller, emergency, bindings.subscriber(), reply);
    }

    @Override
    public Map<UserId, AliasId> boundTo(GroupId group) {
        return bindings.of(group);
    }

    @Override
    public boolean deactivate(AliasId alias, UserId user) {
        if (!owner.heldBy(user).contains(alias)) {
            return serving.deactivate(alias, user);
        }
        owner.owning().set(alias.uri(), user, Set.of());
        return true;
    }

    @Override
    public Set<AliasId> aliases(UserId user) {
        return events.loop().call(() -> Set.copyOf(serving.activated(user)));
    }

    @Override
    public List<UserId> holders(AliasId alias) {
        return events.loop().call(() -> owner.owning().users(alias.uri()));
    }

    @Override
    public void siteChanged(Site before, Site after) {
        owner.removeIneligible();
        bindings.reviewAll();
        events.siteChanged(before, after);
    }

    @Override
    public List<SubscriptionSummary> subscriptionsOf(UserId user) {
        return events.subscriptionsOf(user);
    }

    @Override
    public void policiesChanged() {
        events.authoriseAgain();
    }

    @Override
    public void restored(Registrations known) {
        serving.logOffAbsent(known);
        events.logOffAbsent(known);
    }

    @Override
    public void moved(UserId user, SipFlow from, SipFlow to) {
        events.moved(user, from, to);
    }

    @Override
    public void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
        serving.loggedOff(ended, remaining);
        events.loggedOff(ended, remaining);
    }
}
