package org.callsign.admin.internal;

import static org.callsign.admin.http.Route.list;
import static org.callsign.admin.http.Route.one;
import static org.callsign.admin.http.Route.order;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.admin.http.Answer;
import org.callsign.admin.http.OpenApi;
import org.callsign.admin.http.Query;
import org.callsign.admin.http.Route;
import org.callsign.admin.state.Calls;
import org.callsign.admin.state.Checkup;
import org.callsign.admin.state.Features;
import org.callsign.admin.state.Groups;
import org.callsign.admin.state.Holders;
import org.callsign.admin.state.Orders;
import org.callsign.admin.state.Overview;
import org.callsign.admin.state.PolicyDesk;
import org.callsign.admin.state.PrivateEmergencyList;
import org.callsign.admin.state.Users;
import org.callsign.admin.trace.Ladder;
import org.callsign.admin.trace.Redaction;
import org.callsign.admin.trace.Trace;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;
import org.callsign.ports.policy.DecisionRecord;

/** The HTTP API. What is here is kept for ever. */
public final class Routes {
    private final Features features;
    private final Checkup checkup;
    private final Overview overview;
    private final Trace trace;

    public Routes(Features features, Overview overview, Trace trace) {
        this.features = features;
        checkup = overview.checkup();
        this.overview = overview;
        this.trace = trace;
    }

    public List<Route> all() {
        List<Route> all = new ArrayList<>();
        Stream.of(server(), users(), groups(), aliases(), calls(), policies(), messages())
                .forEach(all::addAll);
        all.add(one("GET /api/v1/openapi.json", "This description.", Object.class, query -> OpenApi.describe(all)));
        return all;
    }

    private List<Route> server() {
        Route.Result health = new Route.Result(200, Checkup.HealthJson.class, false);
        return List.of(
                Route.of("GET /health/live", "Whether the process works.", health, query -> verdict(checkup.live())),
                Route.of(
                        "GET /health/ready",
                        "Whether this node should be sent traffic.",
                        health,
                        query -> verdict(checkup.ready(false))),
                Route.of(
                        "GET /metrics",
                        "Metrics for Prometheus.",
                        new Route.Result(200, String.class, false),
                        query -> Metrics.scrape(overview.status(), features, trace)),
                one(
                        "GET /api/v1/status",
                        "Health, counts and policies.",
                        Overview.StatusJson.class,
                        query -> overview.status()));
    }

    private List<Route> users() {
        Users users = new Users(features);
        return List.of(
                list(
                                "GET /api/v1/users",
                                "The users, in the site's order.",
                                Users.UserJson.class,
                                query -> users.list(query.search(), query.flag("loggedOn")))
                        .option("loggedOn", "boolean", "Only those who are logged on, or are not."),
                one("GET /api/v1/users/{user}", "One user.", Users.UserJson.class, query -> users.get(query.user())),
                order(
                                "DELETE /api/v1/users/{user}/affiliations/{group}",
                                "De-affiliates a user's clients.",
                                query -> orders(query)
                                        .deaffiliate(
                                                query.user(),
                                                query.group(),
                                                query.optional("client").map(ClientId::new)))
                        .option("client", "string", "Only the client with this ID."));
    }

    private List<Route> groups() {
        Groups groups = new Groups(features);
        return List.of(
                list(
                        "GET /api/v1/groups",
                        "The groups, in the site's order.",
                        Groups.GroupJson.class,
                        query -> groups.list(query.search())),
                Route.of(
                                "POST /api/v1/groups",
                                "Creates a temporary group.",
                                new Route.Result(201, Groups.GroupJson.class, false),
                                query -> Answer.json(
                                        201, orders(query).createGroup(query.body(Orders.RegroupingJson.class))))
                        .taking(Orders.RegroupingJson.class),
                one(
                        "GET /api/v1/groups/{group}",
                        "One group.",
                        Groups.GroupJson.class,
                        query -> groups.get(query.group())),
                order(
                        "DELETE /api/v1/groups/{group}",
                        "Removes a temporary group that was created here.",
                        query -> orders(query).removeGroup(query.group())),
                list(
                                "GET /api/v1/groups/{group}/members",
                                "A group's members.",
                                Groups.MemberJson.class,
                                query -> groups.members(query.group(), query.search(), query.flag("affiliated")))
                        .option("affiliated", "boolean", "Only those who are affiliated, or are not."),
                list(
                        "GET /api/v1/emergencies",
                        "The groups in an emergency or in imminent peril.",
                        Groups.EmergencyJson.class,
                        query -> groups.emergencies(query.search())),
                order(
                        "DELETE /api/v1/emergencies/{group}",
                        "Cancels a group's emergency or imminent peril.",
                        query -> orders(query).cancelEmergency(query.group())));
    }

    private List<Route> aliases() {
        Holders holders = new Holders(features);
        return List.of(
                list(
                                "GET /api/v1/aliases",
                                "The functional aliases, in the site's order.",
                                Holders.AliasJson.class,
                                query -> holders.list(query.search(), query.flag("held")))
                        .option("held", "boolean", "Only those that someone holds, or nobody does."),
                one(
                        "GET /api/v1/aliases/{alias}",
                        "One alias.",
                        Holders.AliasJson.class,
                        query -> holders.get(query.alias())),
                order(
                        "DELETE /api/v1/aliases/{alias}/holders/{user}",
                        "Deactivates an alias for one holder.",
                        query -> orders(query).deactivate(query.alias(), query.user())));
    }

    private List<Route> calls() {
        Calls calls = new Calls(features);
        return List.of(
                list(
                        "GET /api/v1/calls",
                        "The calls controlled here: the most urgent first, then the newest.",
                        Calls.CallJson.class,
                        query -> calls.list(query.search())),
                one(
                        "GET /api/v1/calls/{call}",
                        "One call.",
                        Calls.CallJson.class,
                        query -> calls.get(query.text("call"))),
                order(
                        "DELETE /api/v1/calls/{call}",
                        "Ends a call.",
                        query -> orders(query).endCall(query.text("call"))),
                list(
                        "GET /api/v1/private-emergencies",
                        "The pairs of users in a private emergency.",
                        PrivateEmergencyList.PrivateEmergencyJson.class,
                        query -> new PrivateEmergencyList(features).list(query.search())),
                order(
                        "DELETE /api/v1/private-emergencies/{user}/{other}",
                        "Cancels the private emergency of two users, named in either order.",
                        query -> orders(query)
                                .cancelPrivateEmergency(
                                        query.user(), new UserId(Query.uri("other", query.text("other"))))));
    }

    private List<Route> policies() {
        PolicyDesk desk = new PolicyDesk(features);
        return List.of(
                list(
                        "GET /api/v1/policies",
                        "The policy bundles and their configurations.",
                        PolicyDesk.PolicyJson.class,
                        query -> desk.list(query.search())),
                list(
                        "GET /api/v1/policies/points",
                        "The policy points and their facts.",
                        PolicyDesk.PointJson.class,
                        query -> desk.points(query.search())),
                one(
                                "POST /api/v1/policies/explain",
                                "Asks the policies a question that is not acted on.",
                                DecisionRecord.class,
                                query -> desk.explain(query.body(PolicyDesk.QuestionJson.class)))
                        .taking(PolicyDesk.QuestionJson.class),
                one(
                                "POST /api/v1/policies/rollback",
                                "Puts back a policy's previous jar.",
                                PolicyDesk.PolicyJson.class,
                                query -> orders(query).rollback(query.body(Orders.RollbackJson.class)))
                        .taking(Orders.RollbackJson.class),
                list(
                                "GET /api/v1/decisions",
                                "The decisions still in memory, the newest first.",
                                DecisionRecord.class,
                                query -> desk.decisions(query.search(), query.optional("outcome")))
                        .option("outcome", "string", "Only those with this outcome, such as deny."));
    }

    private List<Route> messages() {
        Ladder ladder = new Ladder(trace, features::site, new Calls(features)::find);
        return List.of(
                list(
                        "GET /api/v1/messages",
                        "The latest SIP messages, the newest first.",
                        Ladder.MessageJson.class,
                        query -> ladder.ofAll(query.search())),
                list(
                        "GET /api/v1/users/{user}/messages",
                        "A user's SIP messages, the newest first.",
                        Ladder.MessageJson.class,
                        query -> ladder.ofUser(query.user(), query.search())),
                list(
                        "GET /api/v1/calls/{call}/messages",
                        "A call's SIP messages, the newest first.",
                        Ladder.MessageJson.class,
                        query -> ladder.ofCall(query.text("call"), query.search())),
                one(
                        "GET /api/v1/messages/{message}",
                        "A message's headers and bodies, without secrets.",
                        Redaction.MessageTextJson.class,
                        query -> ladder.text(query.text("message"))));
    }

    private Orders orders(Query query) {
        return new Orders(features, query.from());
    }

    private static Answer verdict(Checkup.HealthJson health) {
        return Answer.json(health.status().serving() ? 200 : 503, health);
    }
}
