package org.callsign.admin.internal;

import static org.callsign.admin.http.ApiRoute.list;
import static org.callsign.admin.http.ApiRoute.one;
import static org.callsign.admin.http.ApiRoute.order;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.admin.http.ApiRequest;
import org.callsign.admin.http.ApiResponse;
import org.callsign.admin.http.ApiRoute;
import org.callsign.admin.http.OpenApi;
import org.callsign.admin.state.AliasesResource;
import org.callsign.admin.state.CallsResource;
import org.callsign.admin.state.FeatureServices;
import org.callsign.admin.state.GroupsResource;
import org.callsign.admin.state.HealthCheck;
import org.callsign.admin.state.OperatorActions;
import org.callsign.admin.state.PoliciesResource;
import org.callsign.admin.state.PrivateEmergenciesResource;
import org.callsign.admin.state.StatusResource;
import org.callsign.admin.state.UsersResource;
import org.callsign.admin.trace.MessageRedactor;
import org.callsign.admin.trace.SipTrace;
import org.callsign.admin.trace.TraceResource;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;
import org.callsign.ports.policy.DecisionRecord;

/** The HTTP API. What is here is kept for ever. */
public final class ApiRoutes {
    private final FeatureServices featureServices;
    private final HealthCheck healthCheck;
    private final StatusResource statusResource;
    private final SipTrace trace;

    public ApiRoutes(FeatureServices featureServices, StatusResource statusResource, SipTrace trace) {
        this.featureServices = featureServices;
        healthCheck = statusResource.checkup();
        this.statusResource = statusResource;
        this.trace = trace;
    }

    public List<ApiRoute> all() {
        List<ApiRoute> all = new ArrayList<>();
        Stream.of(server(), users(), groups(), aliases(), calls(), policies(), messages())
                .forEach(all::addAll);
        all.add(one("GET /api/v1/openapi.json", "This description.", Object.class, query -> OpenApi.describe(all)));
        return all;
    }

    private List<ApiRoute> server() {
        ApiRoute.Result health = new ApiRoute.Result(200, HealthCheck.HealthJson.class, false);
        return List.of(
                ApiRoute.of(
                        "GET /health/live", "Whether the process works.", health, query -> verdict(healthCheck.live())),
                ApiRoute.of(
                        "GET /health/ready",
                        "Whether this node should be sent traffic.",
                        health,
                        query -> verdict(healthCheck.ready(false))),
                ApiRoute.of(
                        "GET /metrics",
                        "Metrics for Prometheus.",
                        new ApiRoute.Result(200, String.class, false),
                        query -> MetricsScrape.scrape(statusResource.status(), featureServices, trace)),
                one(
                        "GET /api/v1/status",
                        "Health, counts and policies.",
                        StatusResource.StatusJson.class,
                        query -> statusResource.status()));
    }

    private List<ApiRoute> users() {
        UsersResource users = new UsersResource(featureServices);
        return List.of(
                list(
                                "GET /api/v1/users",
                                "The users, in the site's order.",
                                UsersResource.UserJson.class,
                                query -> users.list(query.search(), query.flag("loggedOn")))
                        .option("loggedOn", "boolean", "Only those who are logged on, or are not."),
                one(
                        "GET /api/v1/users/{user}",
                        "One user.",
                        UsersResource.UserJson.class,
                        query -> users.get(query.user())),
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

    private List<ApiRoute> groups() {
        GroupsResource groups = new GroupsResource(featureServices);
        return List.of(
                list(
                        "GET /api/v1/groups",
                        "The groups, in the site's order.",
                        GroupsResource.GroupJson.class,
                        query -> groups.list(query.search())),
                ApiRoute.of(
                                "POST /api/v1/groups",
                                "Creates a temporary group.",
                                new ApiRoute.Result(201, GroupsResource.GroupJson.class, false),
                                query -> ApiResponse.json(
                                        201,
                                        orders(query).createGroup(query.body(OperatorActions.RegroupingJson.class))))
                        .taking(OperatorActions.RegroupingJson.class),
                one(
                        "GET /api/v1/groups/{group}",
                        "One group.",
                        GroupsResource.GroupJson.class,
                        query -> groups.get(query.group())),
                order(
                        "DELETE /api/v1/groups/{group}",
                        "Removes a temporary group that was created here.",
                        query -> orders(query).removeGroup(query.group())),
                list(
                                "GET /api/v1/groups/{group}/members",
                                "A group's members.",
                                GroupsResource.MemberJson.class,
                                query -> groups.members(query.group(), query.search(), query.flag("affiliated")))
                        .option("affiliated", "boolean", "Only those who are affiliated, or are not."),
                list(
                        "GET /api/v1/emergencies",
                        "The groups in an emergency or in imminent peril.",
                        GroupsResource.EmergencyJson.class,
                        query -> groups.emergencies(query.search())),
                order(
                        "DELETE /api/v1/emergencies/{group}",
                        "Cancels a group's emergency or imminent peril.",
                        query -> orders(query).cancelEmergency(query.group())));
    }

    private List<ApiRoute> aliases() {
        AliasesResource aliasesResource = new AliasesResource(featureServices);
        return List.of(
                list(
                                "GET /api/v1/aliases",
                                "The functional aliases, in the site's order.",
                                AliasesResource.AliasJson.class,
                                query -> aliasesResource.list(query.search(), query.flag("held")))
                        .option("held", "boolean", "Only those that someone holds, or nobody does."),
                one(
                        "GET /api/v1/aliases/{alias}",
                        "One alias.",
                        AliasesResource.AliasJson.class,
                        query -> aliasesResource.get(query.alias())),
                order(
                        "DELETE /api/v1/aliases/{alias}/holders/{user}",
                        "Deactivates an alias for one holder.",
                        query -> orders(query).deactivate(query.alias(), query.user())));
    }

    private List<ApiRoute> calls() {
        CallsResource calls = new CallsResource(featureServices);
        return List.of(
                list(
                        "GET /api/v1/calls",
                        "The calls controlled here: the most urgent first, then the newest.",
                        CallsResource.CallJson.class,
                        query -> calls.list(query.search())),
                one(
                        "GET /api/v1/calls/{call}",
                        "One call.",
                        CallsResource.CallJson.class,
                        query -> calls.get(query.text("call"))),
                order(
                        "DELETE /api/v1/calls/{call}",
                        "Ends a call.",
                        query -> orders(query).endCall(query.text("call"))),
                list(
                        "GET /api/v1/private-emergencies",
                        "The pairs of users in a private emergency.",
                        PrivateEmergenciesResource.PrivateEmergencyJson.class,
                        query -> new PrivateEmergenciesResource(featureServices).list(query.search())),
                order(
                        "DELETE /api/v1/private-emergencies/{user}/{other}",
                        "Cancels the private emergency of two users, named in either order.",
                        query -> orders(query)
                                .cancelPrivateEmergency(
                                        query.user(), new UserId(ApiRequest.uri("other", query.text("other"))))));
    }

    private List<ApiRoute> policies() {
        PoliciesResource desk = new PoliciesResource(featureServices);
        return List.of(
                list(
                        "GET /api/v1/policies",
                        "The policy bundles and their configurations.",
                        PoliciesResource.PolicyJson.class,
                        query -> desk.list(query.search())),
                list(
                        "GET /api/v1/policies/points",
                        "The policy points and their facts.",
                        PoliciesResource.PointJson.class,
                        query -> desk.points(query.search())),
                one(
                                "POST /api/v1/policies/explain",
                                "Asks the policies a question that is not acted on.",
                                DecisionRecord.class,
                                query -> desk.explain(query.body(PoliciesResource.QuestionJson.class)))
                        .taking(PoliciesResource.QuestionJson.class),
                one(
                                "POST /api/v1/policies/rollback",
                                "Puts back a policy's previous jar.",
                                PoliciesResource.PolicyJson.class,
                                query -> orders(query).rollback(query.body(OperatorActions.RollbackJson.class)))
                        .taking(OperatorActions.RollbackJson.class),
                list(
                                "GET /api/v1/decisions",
                                "The decisions still in memory, the newest first.",
                                DecisionRecord.class,
                                query -> desk.decisions(query.search(), query.optional("outcome")))
                        .option("outcome", "string", "Only those with this outcome, such as deny."));
    }

    private List<ApiRoute> messages() {
        TraceResource traceResource =
                new TraceResource(trace, featureServices::site, new CallsResource(featureServices)::find);
        return List.of(
                list(
                        "GET /api/v1/messages",
                        "The latest SIP messages, the newest first.",
                        TraceResource.MessageJson.class,
                        query -> traceResource.ofAll(query.search())),
                list(
                        "GET /api/v1/users/{user}/messages",
                        "A user's SIP messages, the newest first.",
                        TraceResource.MessageJson.class,
                        query -> traceResource.ofUser(query.user(), query.search())),
                list(
                        "GET /api/v1/calls/{call}/messages",
                        "A call's SIP messages, the newest first.",
                        TraceResource.MessageJson.class,
                        query -> traceResource.ofCall(query.text("call"), query.search())),
                one(
                        "GET /api/v1/messages/{message}",
                        "A message's headers and bodies, without secrets.",
                        MessageRedactor.MessageTextJson.class,
                        query -> traceResource.text(query.text("message"))));
    }

    private OperatorActions orders(ApiRequest query) {
        return new OperatorActions(featureServices, query.from());
    }

    private static ApiResponse verdict(HealthCheck.HealthJson health) {
        return ApiResponse.json(health.status().serving() ? 200 : 503, health);
    }
}
