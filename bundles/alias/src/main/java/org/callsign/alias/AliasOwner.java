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
import org.callsign.events.Events;
import org.callsign.events.Requester;
import org.callsign.events.claims.Bid;
import org.callsign.events.claims.Holding;
import org.callsign.events.claims.Owning;
import org.callsign.events.claims.Ruling;
import org.callsign.kernel.Turns;
import org.callsign.ports.policy.AliasActivationQuestion;
import org.callsign.ports.policy.AliasStatusQuestion;
import org.callsign.ports.policy.AliasTakeOverQuestion;
import org.callsign.ports.policy.DisplacementQuestion;
import org.callsign.ports.policy.HolderChange;
import org.callsign.ports.policy.Policies;
import org.callsign.ports.policy.Verdict;
import org.callsign.sip.Response;
import org.callsign.site.Alias;
import org.callsign.site.Site;
import org.callsign.site.UserPermission;

/** The rules of a functional alias's owner (TS 24.379 9A.2.2.3). */
final class AliasOwner implements Owning.Rules {
    /** The standard gives this refusal no warning. Reason (RFC 3326) lets the user's server offer the take-over. */
    private static final Response TAKE_OVER_POSSIBLE = Response.FORBIDDEN.with(
            "Reason", "SIP;cause=403;text=\"" + Presence.FunctionalAlias.TAKE_OVER_POSSIBLE + "\"");

    private static final Set<String> HELD = Set.of(AliasForms.USER);

    private final Events events;
    private final Policies policies;
    private final Consumer<AliasChange> changes;
    private final Owning owning;

    AliasOwner(Events events, Policies policies, Consumer<AliasChange> changes) {
        this.events = events;
        this.policies = policies;
        this.changes = changes;
        owning = new Owning(events, "alias", AliasForms.INSTANCE, this);
    }

    static boolean saysTakeOverIsPossible(Response refusal) {
        return refusal.headers().only("Reason").equals(TAKE_OVER_POSSIBLE.headers());
    }

    /** Whether both the alias and the user have their permission for a take-over. */
    private static boolean permitsTakeOver(Alias alias, UserId user, Site site) {
        return alias.takeOver() && Requester.may(user, UserPermission.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER, site);
    }

    Owning owning() {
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
    public void judge(Bid bid, Turns.Turn turn, Consumer<Ruling> ruling) {
        AliasId id = new AliasId(bid.target());
        if (owned(id.uri()).isEmpty()) {
            ruling.accept(new Ruling.Refused(Response.FORBIDDEN));
        } else if (bid.holders().isEmpty()) {
            ruling.accept(Ruling.Granted.to(Set.of()));
        } else if (!owning.holders(id.uri(), bid.user()).isEmpty()) {
            // The user's server only repeats itself. Asking again would let a policy's failure end the activation.
            ruling.accept(new Ruling.Granted(HELD, Optional.empty(), !isListed(bid)));
        } else {
            policies.ask(
                    () -> new AliasActivationQuestion(
                            id, bid.user(), owning.users(id.uri()), isListed(bid), events.site()::attributes, now()),
                    turn.await(eligibility -> findRoom(bid, eligibility, turn, ruling)));
        }
    }

    /** Rules at once if that displaces nobody, and otherwise asks the policies about the take-over. */
    private void findRoom(Bid bid, Verdict eligibility, Turns.Turn turn, Consumer<Ruling> ruling) {
        Optional<Ruling> plain = withoutDisplacing(bid, eligibility);
        if (plain.isPresent()) {
            ruling.accept(plain.get());
            return;
        }
        AliasId id = new AliasId(bid.target());
        List<UserId> holders = owning.users(id.uri());
        Consumer<Optional<UserId>> displace = chosen -> {
            if (holders.equals(owning.users(id.uri()))
                    && withoutDisplacing(bid, eligibility).isEmpty()) {
                ruling.accept(new Ruling.Granted(HELD, chosen.or(() -> Optional.of(holders.get(0))), !isListed(bid)));
            } else {
                // The policies spoke of other holders, or of another site.
                findRoom(bid, eligibility, turn, ruling);
            }
        };
        policies.ask(
                () -> new AliasTakeOverQuestion(id, bid.user(), holders, events.site()::attributes, now()),
                turn.await(verdict -> {
                    if (verdict == Verdict.DENY) {
                        ruling.accept(new Ruling.Refused(Response.DENIED));
                    } else {
                        policies.ask(
                                () -> new DisplacementQuestion(
                                        id, bid.user(), holders, events.site()::attributes, now()),
                                turn.await(displace));
                    }
                }));
    }

    /** The ruling, unless it depends on displacing someone. A present holder is exempt from the limit. */
    private Optional<Ruling> withoutDisplacing(Bid bid, Verdict eligibility) {
        Response eligible = Requester.answer(eligibility, isListed(bid));
        Optional<Alias> alias = owned(bid.target());
        if (!eligible.success() || alias.isEmpty()) {
            return Optional.of(new Ruling.Refused(eligible.success() ? Response.FORBIDDEN : eligible));
        }
        if (!owning.holders(bid.target(), bid.user()).isEmpty()
                || owning.count(bid.target()) < alias.get().maxHolders()) {
            return Optional.of(new Ruling.Granted(HELD, Optional.empty(), !isListed(bid)));
        }
        if (!permitsTakeOver(alias.get(), bid.user(), events.site())) {
            return Optional.of(new Ruling.Refused(Response.FORBIDDEN));
        }
        return bid.takeOver() ? Optional.empty() : Optional.of(new Ruling.Refused(TAKE_OVER_POSSIBLE));
    }

    private boolean isListed(Bid bid) {
        return owned(bid.target())
                .filter(alias -> alias.users().contains(bid.user()))
                .isPresent();
    }

    /** 9A.2.2.3.4. */
    @Override
    public void authorise(Uri alias, UserId user, AuthorisationCheck check) {
        if (owned(alias).isEmpty()) {
            check.answer(Response.FORBIDDEN);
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

    /** 9A.2.2.3.6: deactivates whoever the site no longer admits. Under a lower limit, the longest-standing stay. */
    void removeIneligible() {
        Site site = events.site();
        for (Uri target : owning.targets()) {
            Optional<Alias> alias = owned(target);
            int room = alias.map(Alias::maxHolders).orElse(0);
            for (Holding holding : owning.of(target)) {
                UserId user = holding.user();
                boolean known = site.user(user).isPresent()
                        || site.peerServing(user.uri()).isPresent();
                if (room > 0
                        && known
                        && (holding.byPolicy() || alias.orElseThrow().users().contains(user))) {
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
