package org.callsign.admin.state;

import static java.util.stream.Collectors.joining;
import static org.callsign.admin.state.FeatureServices.need;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ApiRequest;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.SiteProblem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a control room can do. Each action is logged, and returns only once its change is stored. */
public final class OperatorActions {
    private static final Logger LOG = LoggerFactory.getLogger(OperatorActions.class);

    private final FeatureServices features;
    private final String from;

    /** A temporary group to create. */
    public record RegroupingJson(String id, List<String> constituents) {}

    /** @param name the jar's path within {@code deploy/} */
    public record RollbackJson(String name) {}

    /** @param from the operator's address, for the log */
    public OperatorActions(FeatureServices features, String from) {
        this.features = features;
        this.from = from;
    }

    public void deactivate(AliasId alias, UserId user) {
        onLoop(
                "deactivate " + alias + " for " + user,
                () -> need(features.aliases, "alias").deactivate(alias, user),
                user + " does not hold " + alias);
    }

    /** @param client none for all of the user's clients */
    public void deaffiliate(UserId user, GroupId group, Optional<ClientId> client) {
        String who = user + client.map(id -> " (client " + id + ")").orElse("");
        onLoop(
                "de-affiliate " + who + " from " + group,
                () -> deaffiliated(user, group, client),
                who + " is not affiliated to " + group);
    }

    public void endCall(String id) {
        onLoop("end the call " + id, () -> need(features.callControl, "call").end(id), "there is no call " + id);
    }

    public void cancelEmergency(GroupId group) {
        onLoop(
                "cancel the emergency of " + group,
                () -> need(features.callControl, "call").cancelEmergency(group),
                group + " is in no emergency");
    }

    public void cancelPrivateEmergency(UserId one, UserId other) {
        onLoop(
                "cancel the private emergency of " + one + " and " + other,
                () -> need(features.callControl, "call").cancelPrivateEmergency(one, other),
                one + " and " + other + " are in no emergency");
    }

    public GroupsResource.GroupJson createGroup(RegroupingJson wanted) {
        GroupId id = new GroupId(ApiRequest.uri("id", wanted.id()));
        List<GroupId> constituents = wanted.constituents().stream()
                .map(text -> new GroupId(ApiRequest.uri("a constituent", text)))
                .toList();
        if (constituents.isEmpty()) {
            throw ApiException.badRequest("a temporary group needs constituents");
        }
        return perform("create the temporary group " + id + " of " + constituents, () -> {
            need(features.temporaryGroups, "site").create(id, constituents);
            return new GroupsResource(features).get(id);
        });
    }

    public void removeGroup(GroupId id) {
        perform("remove the temporary group " + id, () -> {
            if (need(features.temporaryGroups, "site").remove(id)) {
                return true;
            }
            throw features.site().group(id).isPresent()
                    ? new ApiException(409, id + " is written in the site's files; remove it there")
                    : ApiException.notFound("there is no group " + id);
        });
    }

    public PoliciesResource.PolicyJson rollback(RollbackJson wanted) {
        return perform("roll back the policy " + wanted.name(), () -> {
            try {
                return PoliciesResource.PolicyJson.of(
                        new PoliciesResource(features).admin().rollback(wanted.name()));
            } catch (IllegalArgumentException e) {
                throw new ApiException(409, String.valueOf(e.getMessage()));
            }
        });
    }

    /** The group's owner reaches users wherever they are served; for a peer's group, the serving side asks. */
    private boolean deaffiliated(UserId user, GroupId group, Optional<ClientId> only) {
        OwnedAffiliations owned = need(features.owned, "affiliation");
        ServedAffiliations served = need(features.served, "affiliation");
        Set<ClientId> clients = new HashSet<>(owned.clients(group, user));
        clients.addAll(served.clients(user, group));
        only.ifPresent(client -> clients.retainAll(Set.of(client)));
        boolean any = false;
        for (ClientId client : clients) {
            any |= owned.deaffiliate(group, user, client) || served.deaffiliate(user, client, group);
        }
        return any;
    }

    private void onLoop(String action, BooleanSupplier change, String otherwise) {
        perform(action, () -> {
            if (!features.loopCalls().change(change)) {
                throw ApiException.notFound(otherwise);
            }
            return true;
        });
    }

    private <T> T perform(String action, Work<T> work) {
        try {
            features.loopCalls().requireWritable();
            T result = stored(work);
            LOG.info("Order from {} to {}: done", from, action);
            return result;
        } catch (ApiException refusal) {
            LOG.warn("Order from {} to {}: {}", from, action, refusal.getMessage());
            throw refusal;
        }
    }

    private static <T> T stored(Work<T> work) {
        try {
            return work.run();
        } catch (InvalidSiteException e) {
            throw new ApiException(
                    409, e.problems().stream().map(SiteProblem::message).collect(joining("; ")));
        } catch (IOException e) {
            throw ApiException.unavailable("the change could not be stored: " + e);
        }
    }

    private interface Work<T> {
        T run() throws IOException;
    }
}
