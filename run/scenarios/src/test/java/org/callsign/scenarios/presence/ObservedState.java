package org.callsign.scenarios.presence;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.view.AliasView;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.Presence;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.sip.SipRequest;

/** What subscribers have been told, and what owners hold, in a form that is easy to compare. */
final class ObservedState {
    private ObservedState() {}

    /** Each entry of a per-user document, as {@code fire affiliated} or {@code chief activating}. */
    static List<String> entries(Presence presence) {
        return presence.tuples().stream()
                .flatMap(tuple -> entries(tuple).stream())
                .toList();
    }

    static List<String> entries(Presence.Tuple tuple) {
        return Stream.concat(
                        tuple.affiliations().stream()
                                .map(one -> one.group().orElseThrow().uri().user() + " "
                                        + one.status().orElseThrow()),
                        tuple.aliases().stream()
                                .map(one -> one.id().orElseThrow().uri().user() + " "
                                        + one.status().orElseThrow()))
                .toList();
    }

    static List<String> entries(ScriptedSubscription subscription) {
        return entries(subscription.presence());
    }

    static List<String> tupleIds(ScriptedSubscription subscription) {
        return subscription.presence().tuples().stream().map(Presence.Tuple::id).toList();
    }

    static Optional<String> pId(SipRequest request) {
        return request.part(Presence.class).orElseThrow().pId();
    }

    static Set<ClientId> atOwner(Scenario s, String group, String user) {
        return s.serverOf(group)
                .ask(OwnedAffiliations.class, owner -> owner.clients(GroupId.of(group), UserId.of(user)));
    }

    static List<String> holders(Scenario s, String alias) {
        return s.serverOf(alias).service(AliasView.class).holders(AliasId.of(alias)).stream()
                .map(UserId::toString)
                .toList();
    }

    /** The request with a part written as XML, as another implementation would write it. */
    static SipRequest withXml(SipRequest request, String mediaType, String xml) {
        try {
            return request.with(request.body()
                    .with(Body.read(mediaType, xml.getBytes(UTF_8)).parts().get(0)));
        } catch (MalformedBodyException e) {
            throw new AssertionError(e);
        }
    }
}
