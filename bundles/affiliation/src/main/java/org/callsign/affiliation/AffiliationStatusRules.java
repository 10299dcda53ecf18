package org.callsign.affiliation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AffiliationAccess.Action;
import org.callsign.codec.Body;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.events.AuthorisationCheck;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.publication.ServedEntry;
import org.callsign.events.publication.ServedUserState;
import org.callsign.events.publication.StatusRules;
import org.callsign.sip.SipRequest;

/** Who may see a user's affiliations, and the PIDF that lists them (TS 24.379 9.2.2.2.4, 9.2.2.2.5). */
record AffiliationStatusRules(AffiliationAccessCheck access) implements StatusRules {
    /** The client that a filter selects. */
    private static final String ONLY = "only";

    @Override
    public void authorise(UserId requester, UserId user, AuthorisationCheck check) {
        access.authorise(Action.SEE, requester, user, List.of(), check);
    }

    @Override
    public SubscriptionTarget narrowed(SubscriptionTarget target, SipRequest subscribe) {
        return target.with(ONLY, subscribe.part(SimpleFilter.class).flatMap(SimpleFilter::tupleId));
    }

    /** One tuple for each client. Some clients need their own to come first. */
    @Override
    public Presence document(SubscriptionTarget target, ServedUserState state, Instant now) {
        Optional<String> only = target.value(ONLY);
        Map<String, List<Presence.Affiliation>> byClient = new LinkedHashMap<>();
        only.or(() -> target.value(OWN_CLIENT)).ifPresent(first -> byClient.put(first, new ArrayList<>()));
        for (ServedEntry entry : state.visible(now)) {
            if (only.orElse(entry.holder()).equals(entry.holder())) {
                byClient.computeIfAbsent(entry.holder(), client -> new ArrayList<>())
                        .add(affiliation(entry));
            }
        }
        List<Presence.Tuple> tuples = new ArrayList<>();
        byClient.forEach((client, affiliations) -> tuples.add(Presence.Tuple.ofAffiliations(client, affiliations)));
        return Presence.ofAffiliations(target.resource(), tuples);
    }

    private static Presence.Affiliation affiliation(ServedEntry entry) {
        String status = switch (entry.status()) {
            case GRANTED -> Presence.Affiliation.AFFILIATED;
            case WITHDRAWING -> Presence.Affiliation.DEAFFILIATING;
            default -> Presence.Affiliation.AFFILIATING;
        };
        return Presence.Affiliation.of(new GroupId(entry.target()))
                .withStatus(status)
                .withExpires(entry.expires());
    }

    @Override
    public Body subscribeBody(SubscriptionTarget target) {
        Body info = Body.of(target.info());
        return target.value(ONLY)
                .map(client -> info.with(SimpleFilter.ofTuple(Presence.Kind.AFFILIATION, client)))
                .orElse(info);
    }
}
