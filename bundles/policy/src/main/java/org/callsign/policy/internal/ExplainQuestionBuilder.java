package org.callsign.policy.internal;

import static java.util.stream.Collectors.joining;

import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.view.AliasView;
import org.callsign.policy.dispatch.PolicyPoint;
import org.callsign.policy.log.QuestionAttributes;
import org.callsign.ports.policy.Question;
import org.callsign.site.Directory;
import org.callsign.site.Group;
import org.callsign.site.Site;

/** Makes a question from the facts that an operator gives, filling in what the server already knows. */
record ExplainQuestionBuilder(Directory directory, InstantSource clock, Supplier<Optional<AliasView>> aliases) {
    Question<?> question(String name, Map<String, String> given) {
        PolicyPoint point = PolicyPoint.named(name)
                .orElseThrow(() -> new IllegalArgumentException("there is no policy point \"" + name + "\"; there are "
                        + Stream.of(PolicyPoint.values())
                                .map(PolicyPoint::toString)
                                .collect(joining(", "))));
        Site site = directory.site();
        Optional<AliasId> alias = uri(given, "alias").map(AliasId::new);
        Optional<Group> group = uri(given, "group").map(GroupId::new).flatMap(site::group);
        Optional<UserId> user =
                uri(given, "user").or(() -> uri(given, "requester")).map(UserId::new);

        Map<String, String> facts = new HashMap<>();
        facts.put("time", clock.instant().toString());
        alias.flatMap(id -> aliases.get().map(view -> view.holders(id)))
                .ifPresent(holders -> facts.put(
                        "holders", holders.stream().map(UserId::toString).collect(joining(","))));
        user.ifPresent(id -> {
            facts.put(
                    "listed",
                    String.valueOf(alias.flatMap(site::alias)
                            .filter(entry -> entry.users().contains(id))
                            .isPresent()));
            facts.put(
                    "member",
                    String.valueOf(group.flatMap(entry -> entry.member(id)).isPresent()));
        });
        facts.keySet().retainAll(QuestionAttributes.names(point));
        facts.putAll(given);
        return QuestionAttributes.question(point, facts, site::attributes);
    }

    private static Optional<Uri> uri(Map<String, String> facts, String name) {
        return Optional.ofNullable(facts.get(name)).flatMap(Uri::parse);
    }
}
