package org.callsign.affiliation;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.publication.OwnerDecision;
import org.callsign.events.publication.OwningSide;
import org.callsign.events.publication.PublishRequest;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.kernel.Reply;
import org.callsign.ports.affiliation.AffiliationListener;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.policy.AffiliationQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.SipResponse;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** The rules of a group's owner (TS 24.379 9.2.2.3). */
final class GroupOwner implements OwningSide.Rules, OwnedAffiliations {
    private final EventFramework events;
    private final Policies policies;
    private final AffiliationOptionalServices optionalServices;
    private final OwningSide owning;
    private final GroupDynamicDataEventPackage dynamicData;

    GroupOwner(EventFramework events, Policies policies, AffiliationOptionalServices optionalServices) {
        this.events = events;
        this.policies = policies;
        this.optionalServices = optionalServices;
        owning = new OwningSide(events, "affiliation", PerGroupPidf.INSTANCE, this);
        dynamicData = new GroupDynamicDataEventPackage(events, policies, optionalServices, owning);
    }

    OwningSide owning() {
        return owning;
    }

    GroupDynamicDataEventPackage dynamicData() {
        return dynamicData;
    }

    /** The group's document, if this server owns it. */
    static Optional<Group> owned(Uri group, Site site) {
        return site.peerServing(group).isPresent() ? Optional.empty() : site.group(new GroupId(group));
    }

    private boolean isEligible(Uri group, UserId user) {
        Site site = events.site();
        return owned(group, site).flatMap(document -> document.member(user)).isPresent()
                && (site.user(user).isPresent() || site.peerServing(user.uri()).isPresent());
    }

    /** 9.2.2.3.3. */
    @Override
    public void decide(PublishRequest request, PerKeySerialiser.Turn turn, Consumer<OwnerDecision> decision) {
        if (!isEligible(request.target(), request.user())) {
            decision.accept(new OwnerDecision.Refused(SipResponse.FORBIDDEN));
        } else if (request.holders().isEmpty()) {
            decision.accept(deaffiliation(owned(request.target(), events.site()).orElseThrow(), request.user()));
        } else {
            admit(request, new ArrayDeque<>(request.holders()), new LinkedHashSet<>(), turn, decision);
        }
    }

    /** Asks the policies about each new client in turn. Denying one client does not affect the user's other clients. */
    private void admit(
            PublishRequest request,
            Deque<String> left,
            Set<String> admitted,
            PerKeySerialiser.Turn turn,
            Consumer<OwnerDecision> decision) {
        String client = left.poll();
        if (!isEligible(request.target(), request.user())) {
            decision.accept(new OwnerDecision.Refused(SipResponse.FORBIDDEN));
        } else if (client == null) {
            decision.accept(
                    admitted.isEmpty()
                            ? new OwnerDecision.Refused(SipResponse.DENIED)
                            : OwnerDecision.Granted.to(admitted));
        } else if (owning.holders(request.target(), request.user()).contains(client)) {
            admitted.add(client);
            admit(request, left, admitted, turn, decision);
        } else {
            ask(
                    new GroupId(request.target()),
                    request.user(),
                    new ClientId(client),
                    false,
                    false,
                    turn.await(verdict -> {
                        if (verdict != Verdict.DENY) {
                            admitted.add(client);
                        }
                        admit(request, left, admitted, turn, decision);
                    }));
        }
    }

    private void ask(
            GroupId group, UserId user, ClientId client, boolean implicit, boolean emergency, Reply<Verdict> reply) {
        policies.ask(
                () -> new AffiliationQuestion(
                        group,
                        user,
                        client,
                        implicit,
                        emergency,
                        events.site()::attributes,
                        events.loop().now()),
                reply);
    }

    /** The holders of some functional aliases may not de-affiliate. */
    private OwnerDecision deaffiliation(Group group, UserId user) {
        Set<AliasId> always = group.settings().forbiddenDeaffiliationAliases();
        Set<AliasId> ifLast = group.settings().forbiddenDeaffiliationIfLastAliases();
        if ((always.isEmpty() && ifLast.isEmpty()) || clients(group.id(), user).isEmpty()) {
            return OwnerDecision.Granted.to(Set.of());
        }
        Optional<Aliases> aliases = optionalServices.aliases();
        if (aliases.isEmpty()) {
            return new OwnerDecision.Refused(SipResponse.unavailable("the alias function is stopped"));
        }
        Map<UserId, AliasId> bound = aliases.get().boundTo(group.id());
        AliasId own = bound.get(user);
        boolean last = own != null && ifLast.contains(own) && Collections.frequency(bound.values(), own) == 1;
        return last || !Collections.disjoint(always, aliases.get().heldBy(user))
                ? new OwnerDecision.Refused(SipResponse.FORBIDDEN)
                : OwnerDecision.Granted.to(Set.of());
    }

    /** 9.2.2.3.4. */
    @Override
    public void authorise(Uri group, UserId user, AuthorisationCheck check) {
        check.answer(isEligible(group, user) ? SipResponse.OK : SipResponse.FORBIDDEN);
    }

    @Override
    public void changed(Uri target, UserId user, Set<String> before, Set<String> after, boolean displaced) {
        GroupId group = new GroupId(target);
        dynamicData.membersChanged(target);
        for (AffiliationListener listener : optionalServices.listeners()) {
            events.loop()
                    .execute(() -> listener.affiliationChanged(
                            group, user, PerGroupPidf.clients(before), PerGroupPidf.clients(after)));
        }
    }

    /** De-affiliates whoever the site no longer has in a group. */
    void removeIneligible() {
        for (Uri group : owning.targets()) {
            owning.users(group).stream()
                    .filter(user -> !isEligible(group, user))
                    .forEach(user -> owning.set(group, user, Set.of()));
        }
    }

    @Override
    public List<UserId> users(GroupId group) {
        return owning.users(group.uri());
    }

    @Override
    public Set<ClientId> clients(GroupId group, UserId user) {
        return PerGroupPidf.clients(owning.holders(group.uri(), user));
    }

    /** 9.2.2.3.6 to 9.2.2.3.8. */
    @Override
    public void affiliate(GroupId group, UserId user, ClientId client, boolean emergency, Reply<Boolean> affiliated) {
        owning.inTurn(user, turn -> {
            if (!isEligible(group.uri(), user) || clients(group, user).contains(client)) {
                affiliated.send(isEligible(group.uri(), user));
                return;
            }
            ask(group, user, client, true, emergency, turn.await(verdict -> {
                boolean admitted = verdict != Verdict.DENY && isEligible(group.uri(), user);
                if (admitted) {
                    Set<String> holders = new HashSet<>(owning.holders(group.uri(), user));
                    holders.add(client.value());
                    owning.set(group.uri(), user, holders);
                }
                affiliated.send(admitted);
            }));
        });
    }

    @Override
    public boolean deaffiliate(GroupId group, UserId user, ClientId client) {
        Set<String> holders = new HashSet<>(owning.holders(group.uri(), user));
        boolean affiliated = holders.remove(client.value());
        if (affiliated) {
            owning.set(group.uri(), user, holders);
        }
        return affiliated;
    }
}
