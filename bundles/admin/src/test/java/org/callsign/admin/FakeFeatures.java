package org.callsign.admin;

import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.callsign.admin.state.FeatureServices;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.view.AliasView;
import org.callsign.api.view.CallView;
import org.callsign.kernel.Loop;
import org.callsign.ports.affiliation.OwnedAffiliations;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.alias.Aliases;
import org.callsign.ports.call.CallControl;
import org.callsign.ports.call.PrivateEmergency;
import org.callsign.ports.media.Talker;
import org.callsign.ports.policy.DecisionCount;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.policy.PolicyStatus;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.SubscriptionSummary;
import org.callsign.sip.SipFlow;
import org.callsign.site.Endpoint;
import org.callsign.site.Site;
import org.callsign.site.SiteReader;

/** Features in one state: Ann is logged on, affiliated to fire on two clients, chief, and talking in an emergency. */
final class FakeFeatures {
    static final UserId ANN = UserId.of("sip:ann@example.org");
    static final UserId BEN = UserId.of("sip:ben@example.org");
    static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    static final AliasId CHIEF = AliasId.of("sip:chief@example.org");
    static final SipFlow FLOW = SipFlow.to(Endpoint.of("udp:127.0.0.1:5070"));
    static final Site SITE = SiteReader.parse("""
            domain: example.org
            users:
              - {id: "sip:ann@example.org", password: ann-secret, attributes: {station: North}}
              - {id: "sip:ben@example.org"}
              - {id: "sip:+44/1@example.org"}
            groups:
              - {id: "sip:fire@example.org", members: ["sip:ann@example.org", "sip:ben@example.org"]}
            aliases:
              - {id: "sip:chief@example.org", users: ["sip:ann@example.org"], max-holders: 1}
              - {id: "sip:medic@example.org", users: ["sip:ben@example.org"]}
            """);

    final Set<ClientId> clients = new LinkedHashSet<>(List.of(new ClientId("radio"), new ClientId("tablet")));
    final List<UserId> holders = new CopyOnWriteArrayList<>(List.of(ANN));
    final Map<GroupId, Urgency> emergencies = new HashMap<>(Map.of(FIRE, Urgency.EMERGENCY));
    final List<PrivateEmergency> pairs = new ArrayList<>(List.of(new PrivateEmergency(ANN, BEN)));
    final List<CallView.Call> calls = new CopyOnWriteArrayList<>(List.of(call("c1", Optional.of(FIRE), Instant.EPOCH)));

    record Row(String text) {}

    private record Going(
            String id,
            CallType type,
            UserId caller,
            Optional<GroupId> group,
            Optional<AliasId> calledAlias,
            Urgency urgency,
            Instant started,
            List<UserId> participants)
            implements CallView.Call {}

    FakeFeatures(Loop loop, FeatureServices features) {
        features.loop = loop;
        features.directory = () -> SITE;
        RegistrationBinding binding = new RegistrationBinding(
                ANN, ANN.uri(), ANN.uri(), List.of(), FLOW, List.copyOf(clients), Optional.empty());
        features.registrations = fake(
                Registrations.class,
                Map.of(
                        "of",
                        a -> ANN.equals(a[0]) ? List.of(binding) : List.of(),
                        "lastSeen",
                        a -> Optional.of(Instant.EPOCH)));
        features.served = fake(
                ServedAffiliations.class,
                Map.of(
                        "of",
                                a -> clientsOf(a[0]).stream()
                                        .map(client -> new ServedAffiliations.Affiliated(client, FIRE))
                                        .toList(),
                        "clients", a -> clientsOf(a[0])));
        features.owned = fake(
                OwnedAffiliations.class,
                Map.of(
                        "users", a -> clients.isEmpty() ? List.of() : List.of(ANN),
                        "clients", a -> clientsOf(a[1]),
                        "deaffiliate", a -> clients.remove(a[2])));
        features.aliasView = fake(AliasView.class, Map.of("holders", a -> CHIEF.equals(a[0]) ? holders : List.of()));
        features.aliases = fake(
                Aliases.class,
                Map.of(
                        "heldBy", a -> holders.contains(a[0]) ? Set.of(CHIEF) : Set.of(),
                        "deactivate",
                                a -> {
                                    loop.table("holders", Row.class).remove(a[1].toString());
                                    return holders.remove(a[1]);
                                }));
        features.callView = fake(CallView.class, Map.of("calls", a -> calls));
        features.callControl = fake(
                CallControl.class,
                Map.of(
                        "emergencies", a -> emergencies,
                        "cancelEmergency", a -> emergencies.remove(a[0]) != null,
                        "privateEmergencies", a -> pairs,
                        "cancelPrivateEmergency", a -> pairs.remove(new PrivateEmergency((UserId) a[0], (UserId) a[1])),
                        "end", a -> calls.removeIf(call -> call.id().equals(a[0])),
                        "talker", a -> Optional.of(new Talker(Optional.of(ANN), Optional.of(CHIEF)))));
        features.subscriptions = List.of(user -> ANN.equals(user)
                ? List.of(
                        new SubscriptionSummary("affiliation", "presence", FIRE.uri(), FLOW.toString(), Instant.EPOCH))
                : List.of());
        features.policies = policies(Optional.empty());
    }

    static CallView.Call call(String id, Optional<GroupId> group, Instant started) {
        CallType type = group.isPresent() ? CallType.PREARRANGED : CallType.FIRST_TO_ANSWER;
        return new Going(id, type, ANN, group, Optional.empty(), Urgency.EMERGENCY, started, List.of(ANN, BEN));
    }

    static PolicyAdmin policies(Optional<String> error) {
        PolicyStatus status = new PolicyStatus(
                "rule.jar", PolicyStatus.State.IN_FORCE, "rule", "1.0.0", List.of("call"), error, true);
        return fake(
                PolicyAdmin.class,
                Map.of(
                        "policies", a -> List.of(status),
                        "points", a -> Map.of("call", List.of("caller")),
                        "decisions", a -> List.of(decision(2, "deny", "off duty"), decision(1, "allow", "")),
                        "decisionCounts", a -> List.of(new DecisionCount("call", "deny", 1)),
                        "explain",
                                a -> a[0].equals("call")
                                        ? decision(0, "deny", a[1].toString())
                                        : refuse("no such point"),
                        "rollback", a -> a[0].equals("rule.jar") ? status : refuse("nothing to go back to")));
    }

    /** An implementation with just these methods. */
    static <T> T fake(Class<T> type, Map<String, Function<Object[], Object>> methods) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> methods.get(method.getName()).apply(arguments)));
    }

    private Set<ClientId> clientsOf(Object user) {
        return ANN.equals(user) ? clients : Set.of();
    }

    private static DecisionRecord decision(long id, String outcome, String reason) {
        return new DecisionRecord(
                id,
                Instant.EPOCH,
                "call",
                Map.of("caller", ANN.toString()),
                List.of(new DecisionRecord.Answer("Rule", "rule", "1.0.0", false, outcome, reason, 7)),
                outcome,
                Optional.empty());
    }

    private static Object refuse(String why) {
        throw new IllegalArgumentException(why);
    }
}
