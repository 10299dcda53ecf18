package org.callsign.alias;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.EventFramework;
import org.callsign.events.Requester;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.publication.ServedEntry;
import org.callsign.events.publication.ServedUserState;
import org.callsign.events.publication.StatusRules;
import org.callsign.ports.policy.AliasStatusQuestion;
import org.callsign.ports.policy.Policies;
import org.callsign.site.UserPermission;

/** Who may see a user's functional aliases, and the PIDF that lists them (TS 24.379 9A.2.2.2.4, 9A.2.2.2.5). */
record AliasStatusRules(EventFramework events, Policies policies) implements StatusRules {
    @Override
    public void authorise(UserId requester, UserId user, AuthorisationCheck check) {
        if (requester.equals(user)) {
            check.answer(Requester.onSelf(user, events.site()));
            return;
        }
        check.ask(
                policies,
                () -> new AliasStatusQuestion(
                        requester,
                        user,
                        Optional.empty(),
                        events.site()::attributes,
                        events.loop().now()),
                verdict -> Requester.onOther(
                        verdict, requester, UserPermission.QUERY_FUNCTIONAL_ALIAS_OTHER_USER, user, events.site()));
    }

    /** One tuple, named after the subscriber's own client, or else the client that published last. */
    @Override
    public Presence document(SubscriptionTarget target, ServedUserState state, Instant now) {
        Uri user = target.resource();
        String tuple = target.value(OWN_CLIENT)
                .or(() -> state.publications().stream()
                        .map(ServedUserState.Publication::client)
                        .reduce((earlier, later) -> later))
                .orElse(user.toString());
        List<Presence.FunctionalAlias> entries =
                state.visible(now).stream().map(AliasStatusRules::entry).toList();
        return Presence.ofAliases(user, List.of(Presence.Tuple.ofAliases(tuple, entries)));
    }

    private static Presence.FunctionalAlias entry(ServedEntry entry) {
        String status = switch (entry.status()) {
            case PENDING, CONTESTING -> Presence.FunctionalAlias.ACTIVATING;
            case GRANTED -> Presence.FunctionalAlias.ACTIVATED;
            case WITHDRAWING -> Presence.FunctionalAlias.DEACTIVATING;
            case OFFERED -> Presence.FunctionalAlias.TAKE_OVER_POSSIBLE;
        };
        return Presence.FunctionalAlias.of(new AliasId(entry.target()))
                .withStatus(status)
                .withExpires(entry.expires());
    }

    @Override
    public Body subscribeBody(SubscriptionTarget target) {
        return Body.of(target.info().with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_STATUS_DETERMINATION));
    }
}
