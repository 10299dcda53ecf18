package org.callsign.admin.state;

import static org.callsign.admin.state.FeatureServices.listed;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.site.User;

/** The users, with their clients, affiliations and aliases. */
public record UsersResource(FeatureServices features) {
    /** @param peer the server that serves the user, unless this one does */
    public record UserJson(
            UserId id,
            Optional<String> displayName,
            boolean enabled,
            Optional<String> peer,
            Map<String, String> attributes,
            List<RegistrationJson> registrations,
            List<AffiliationJson> affiliations,
            List<AliasId> aliases,
            List<SubscriptionJson> subscriptions) {}

    /**
     * One subscription that a user holds.
     *
     * @param address where its NOTIFYs go
     */
    public record SubscriptionJson(String feature, String event, Uri resource, String address, Instant expires) {}

    /**
     * One address at which a user is logged on.
     *
     * @param lastSeen the latest request outside a dialog
     */
    public record RegistrationJson(Uri identity, String address, List<ClientId> clients, Optional<Instant> lastSeen) {}

    /** One client's affiliation. */
    public record AffiliationJson(GroupId group, ClientId client) {}

    public Page<UserJson> list(ListQuery listQuery, Optional<Boolean> loggedOn) {
        LoopCalls loopCalls = features.loopCalls();
        List<User> found = listQuery.matching(
                features.site().users(), user -> SearchableText.of(user.id(), user.displayName(), user.attributes()));
        return listQuery
                .page(loggedOn.map(wanted -> loopCalls.filter(found, user -> isLoggedOn(user) == wanted))
                        .orElse(found))
                .map(users -> loopCalls.map(users, this::show));
    }

    public UserJson get(UserId id) {
        User user = features.site().user(id).orElseThrow(() -> ApiException.notFound("there is no user " + id));
        return features.loopCalls().call(() -> show(user));
    }

    boolean isLoggedOn(User user) {
        return !bindings(user).isEmpty();
    }

    private List<RegistrationBinding> bindings(User user) {
        return listed(features.registrations, all -> all.of(user.id()));
    }

    private UserJson show(User user) {
        return new UserJson(
                user.id(),
                user.displayName(),
                user.enabled(),
                SearchableText.peer(features.site(), user.id()),
                user.attributes(),
                bindings(user).stream()
                        .map(binding -> new RegistrationJson(
                                binding.identity(),
                                binding.flow().toString(),
                                binding.clients(),
                                Optional.ofNullable(features.registrations).flatMap(all -> all.lastSeen(binding))))
                        .toList(),
                listed(features.served, served -> served.of(user.id())).stream()
                        .map(affiliated -> new AffiliationJson(affiliated.group(), affiliated.client()))
                        .toList(),
                listed(features.aliases, aliases -> aliases.heldBy(user.id())),
                features.subscriptions.stream()
                        .flatMap(feature -> feature.subscriptionsOf(user.id()).stream())
                        .map(one -> new SubscriptionJson(
                                one.feature(), one.event(), one.resource(), one.address(), one.expires()))
                        .toList());
    }
}
