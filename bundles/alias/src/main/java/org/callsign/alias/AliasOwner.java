package org.callsign.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.event.AliasChange;
import org.callsign.codec.Presence;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.events.publication.OwnerDecision;
import org.callsign.events.publication.OwnerEntry;
import org.callsign.events.publication.OwningSide;
import org.callsign.events.publication.PublishRequest;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.ports.policy.AliasActivationQuestion;
import org.callsign.ports.policy.AliasStatusQuestion;
import org.callsign.ports.policy.AliasTakeOverQuestion;
import org.callsign.ports.policy.DisplacementQuestion;
import org.callsign.ports.policy.HolderChange;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.SipResponse;
import org.callsign.site.Alias;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/** The rules of a functional alias's owner (TS 24.379 9A.2.2.3). */
final class AliasOwner implements OwningSide.Rules {
    /** The standard gives this refusal no warning. Reason (RFC 3326) lets the user's server offer the take-over. */
    private static final SipResponse TAKE_OVER_POSSIBLE = SipResponse.FORBIDDEN.with(
            "Reason", "SIP;cause=403;text=\"" + Presence.FunctionalAlias.TAKE_OVER_POSSIBLE + "\"");

    private static final Set<String> HELD = Set.of(PerAliasPidf.USER);

    private final EventFramework events;
    private final Policies policies;
    private final Consumer<AliasChange> changes;
    private final OwningSide owning;

    AliasOwner(EventFramework events, Policies policies, Consumer<AliasChange> changes) {
        this.events = events;
        this.policies = policies;
        this.changes = changes;
        owning = new OwningSide(events, "alias", PerAliasPidf.INSTANCE, this);
    }

    static boolean saysTakeOverIsPossible(SipResponse refusal) {
        return refusal.headers().only("Reason").equals(TAKE_OVER_POSSIBLE.headers());
    }

    /** Whether both the alias and the user have their permission for a take-over. */
    private static boolean permitsTakeOver(Alias alias, UserId user, Site site) {
        return alias.takeOver() && Requester.may(user, UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER, site);
    }

    OwningSide owning() {
        return owning;
    }

    /** The alias's entry, if this server owns it. */
    Optional<Alias> owned(Uri alias) {
        Site site = events.site();
        return site.peerServing(alias).isPresent() ? Optional.empty() : site.alias(new AliasId(alias));
    }

    List<AliasId> heldBy(UserId user) {
        return owning.targets(user).stream().map(AliasId::new).toList();
    }

    /** 9A.2.2.3.3. */
    @Override
    public void decide(PublishRequest request, PerKeySerialiser.Turn turn, Consumer<OwnerDecision> decision) {
        AliasId id = new AliasId(request.target());
        if (owned(id.uri()).isEmpty()) {
            decision.accept(new OwnerDecision.Refused(SipResponse.FORBIDDEN));
        } else if (request.holders().isEmpty()) {
            decision.accept(OwnerDecision.Granted.to(Set.of()));
        } else if (!owning.holders(id.uri(), request.user()).isEmpty()) {
            // The user's server only repeats itself. Asking again would let a policy's failure end the activation.
            decision.accept(new OwnerDecision.Granted(HELD, Optional.empty(), !isListed(request)));
        } else {
            policies.ask(
                    () -> new AliasActivationQuestion(
                            id,
                            request.user(),
                            owning.users(id.uri()),
                            isListed(request),
                            events.site()::attributes,
                            now()),
                    turn.await(eligibility -> decideActivation(request, eligibility, turn, decision)));
        }
    }

    /** Decides at once if nobody would be displaced, and otherwise asks the policies about the take-over. */
    private void decideActivation(
            PublishRequest request, Verdict eligibility, PerKeySerialiser.Turn turn, Consumer<OwnerDecision> decision) {
        Optional<OwnerDecision> plain = withoutDisplacing(request, eligibility);
        if (plain.isPresent()) {
            decision.accept(plain.get());
            return;
        }
        AliasId id = new AliasId(request.target());
        List<UserId> holders = owning.users(id.uri());
        Consumer<Optional<UserId>> displace = chosen -> {
            if (holders.equals(owning.users(id.uri()))
                    && withoutDisplacing(request, eligibility).isEmpty()) {
                decision.accept(new OwnerDecision.Granted(
                        HELD, chosen.or(() -> Optional.of(holders.get(0))), !isListed(request)));
            } else {
                // The holders or the site changed while the policies were being asked.
                decideActivation(request, eligibility, turn, decision);
            }
        };
        policies.ask(
                () -> new AliasTakeOverQuestion(id, request.user(), holders, events.site()::attributes, now()),
                turn.await(verdict -> {
                    if (verdict == Verdict.DENY) {
                        decision.accept(new OwnerDecision.Refused(SipResponse.DENIED));
                    } else {
                        policies.ask(
                                () -> new DisplacementQuestion(
                                        id, request.user(), holders, events.site()::attributes, now()),
                                turn.await(displace));
                    }
                }));
    }

    /** The decision, unless it depends on displacing someone. A present holder is exempt from the limit. */
    private Optional<OwnerDecision> withoutDisplacing(PublishRequest request, Verdict eligibility) {
        SipResponse eligible = Requester.answer(eligibility, isListed(request));
        Optional<Alias> alias = owned(request.target());
        if (!eligible.success() || alias.isEmpty()) {
            return Optional.of(new OwnerDecision.Refused(eligible.success() ? SipResponse.FORBIDDEN : eligible));
        }
        if (!owning.holders(request.target(), request.user()).isEmpty()
                || owning.count(request.target()) < alias.get().maxHolders()) {
            return Optional.of(new OwnerDecision.Granted(HELD, Optional.empty(), !isListed(request)));
        }
        if (!permitsTakeOver(alias.get(), request.user(), events.site())) {
            return Optional.of(new OwnerDecision.Refused(SipResponse.FORBIDDEN));
        }
        return request.takeOver() ? Optional.empty() : Optional.of(new OwnerDecision.Refused(TAKE_OVER_POSSIBLE));
    }

    private boolean isListed(PublishRequest request) {
        return owned(request.target())
                .filter(alias -> alias.users().contains(request.user()))
                .isPresent();
    }

    /** 9A.2.2.3.4. */
    @Override
    public void authorise(Uri alias, UserId user, AuthorisationCheck check) {
        if (owned(alias).isEmpty()) {
            check.answer(SipResponse.FORBIDDEN);
            return;
        }
        check.ask(
                policies,
                () -> new AliasStatusQuestion(
                        user, user, Optional.of(new AliasId(alias)), events.site()::attributes, now()),
                verdict -> Requester.answer(verdict, true));
    }

    @Override
    public void changed(Uri target, UserId user, Set<String> before, Set<String> after, boolean displaced) {
        AliasChange.Kind lost = displaced ? AliasChange.Kind.DISPLACED : AliasChange.Kind.DEACTIVATED;
        changes.accept(new HolderChange(
                new AliasId(target), user, after.isEmpty() ? lost : AliasChange.Kind.ACTIVATED, now()));
    }

    /** Deactivates whoever the site no longer admits (9A.2.2.3.6). Under a lower limit, the earliest holders stay. */
    void removeIneligible() {
        Site site = events.site();
        for (Uri target : owning.targets()) {
            Optional<Alias> alias = owned(target);
            int room = alias.map(Alias::maxHolders).orElse(0);
            for (OwnerEntry entry : owning.of(target)) {
                UserId user = entry.user();
                boolean known = site.user(user).isPresent()
                        || site.peerServing(user.uri()).isPresent();
                if (room > 0
                        && known
                        && (entry.byPolicy() || alias.orElseThrow().users().contains(user))) {
                    room--;
                } else {
                    owning.set(target, user, Set.of());
                }
            }
        }
    }

    private Instant now() {
        return events.loop().now();
    }
}
