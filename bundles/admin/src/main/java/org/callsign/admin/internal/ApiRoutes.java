package org.callsign.admin.internal;

import static org.callsign.admin.http.ApiRoute.action;
import static org.callsign.admin.http.ApiRoute.list;
import static org.callsign.admin.http.ApiRoute.one;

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

/** The routes of the HTTP API. They are promised to operators: add to them, but never rename or remove. */
public final class ApiRoutes {
    private final FeatureServices features;
    private final HealthCheck healthCheck;
    private final StatusResource statusResource;
    private final SipTrace trace;

    public ApiRoutes(FeatureServices features, StatusResource statusResource, SipTrace trace) {
        this.features = features;
        healthCheck = statusResource.healthCheck();
        this.statusResource = statusResource;
        this.trace = trace;
    }

    public List<ApiRoute> all() {
        List<ApiRoute> all = new ArrayList<>();
        Stream.of(server(), users(), groups(), aliases(), calls(), policies(), messages())
                .forEach(all::addAll);
        all.add(one("GET /api/v1/openapi.json", "This description.", Object.class, request -> OpenApi.describe(all)));
        return all;
    }

    private List<ApiRoute> server() {
        ApiRoute.Result health = new ApiRoute.Result(200, HealthCheck.HealthJson.class, false);
        return List.of(
                ApiRoute.of(
                        "GET /health/live",
                        "Whether the process works.",
                        health,
                        request -> healthResponse(healthCheck.live())),
                ApiRoute.of(
                        "GET /health/ready",
                        "Whether this node should be sent traffic.",
                        health,
                        request -> healthResponse(healthCheck.ready(false))),
                ApiRoute.of(
                        "GET /metrics",
                        "Metrics for Prometheus.",
                        new ApiRoute.Result(200, String.class, false),
                        request -> MetricsScrape.scrape(statusResource.status(), features, trace)),
                one(
                        "GET /api/v1/status",
                        "Health, counts and policies.",
                        StatusResource.StatusJson.class,
                        request -> statusResource.status()));
    }

    private List<ApiRoute> users() {
        UsersResource users = new UsersResource(features);
        return List.of(
                list(
                                "GET /api/v1/users",
                                "The users, in the site's order.",
                                UsersResource.UserJson.class,
                                request -> users.list(request.search(), request.flag("loggedOn")))
                        .option("loggedOn", "boolean", "Only those who are logged on, or are not."),
                one(
                        "GET /api/v1/users/{user}",
                        "One user.",
                        UsersResource.UserJson.class,
                        request -> users.get(request.user())),
                action(
                                "DELETE /api/v1/users/{user}/affiliations/{group}",
                                "De-affiliates a user's clients.",
                                request -> actions(request)
                                        .deaffiliate(
                                                request.user(),
                                                request.group(),
                                                request.optional("client").map(ClientId::new)))
                        .option("client", "string", "Only the client with this ID."));
    }

    private List<ApiRoute> groups() {
        GroupsResource groups = new GroupsResource(features);
        return List.of(
                list(
                        "GET /api/v1/groups",
                        "The groups, in the site's order.",
                        GroupsResource.GroupJson.class,
                        request -> groups.list(request.search())),
                ApiRoute.of(
                                "POST /api/v1/groups",
                                "Creates a temporary group.",
                                new ApiRoute.Result(201, GroupsResource.GroupJson.class, false),
                                request -> ApiResponse.json(
                                        201,
                                        actions(request)
                                                .createGroup(request.body(OperatorActions.RegroupingJson.class))))
                        .withBody(OperatorActions.RegroupingJson.class),
                one(
                        "GET /api/v1/groups/{group}",
                        "One group.",
                        GroupsResource.GroupJson.class,
                        request -> groups.get(request.group())),
                action(
                        "DELETE /api/v1/groups/{group}",
                        "Removes a temporary group that was created here.",
                        request -> actions(request).removeGroup(request.group())),
                list(
                                "GET /api/v1/groups/{group}/members",
                                "A group's members.",
                                GroupsResource.MemberJson.class,
                                request ->
                                        groups.members(request.group(), request.search(), request.flag("affiliated")))
                        .option("affiliated", "boolean", "Only those who are affiliated, or are not."),
                list(
                        "GET /api/v1/emergencies",
                        "The groups in an emergency or in imminent peril.",
                        GroupsResource.EmergencyJson.class,
                        request -> groups.emergencies(request.search())),
                action(
                        "DELETE /api/v1/emergencies/{group}",
                        "Cancels a group's emergency or imminent peril.",
                        request -> actions(request).cancelEmergency(request.group())));
    }

    private List<ApiRoute> aliases() {
        AliasesResource aliases = new AliasesResource(features);
        return List.of(
                list(
                                "GET /api/v1/aliases",
                                "The functional aliases, in the site's order.",
                                AliasesResource.AliasJson.class,
                                request -> aliases.list(request.search(), request.flag("held")))
                        .option("held", "boolean", "Only those that someone holds, or nobody does."),
                one(
                        "GET /api/v1/aliases/{alias}",
                        "One alias.",
                        AliasesResource.AliasJson.class,
                        request -> aliases.get(request.alias())),
                action(
                        "DELETE /api/v1/aliases/{alias}/holders/{user}",
                        "Deactivates an alias for one holder.",
                        request -> actions(request).deactivate(request.alias(), request.user())));
    }

    private List<ApiRoute> calls() {
        CallsResource calls = new CallsResource(features);
        return List.of(
                list(
                        "GET /api/v1/calls",
                        "The calls controlled here: the most urgent first, then the newest.",
                        CallsResource.CallJson.class,
                        request -> calls.list(request.search())),
                one(
                        "GET /api/v1/calls/{call}",
                        "One call.",
                        CallsResource.CallJson.class,
                        request -> calls.get(request.text("call"))),
                action(
                        "DELETE /api/v1/calls/{call}",
                        "Ends a call.",
                        request -> actions(request).endCall(request.text("call"))),
                list(
                        "GET /api/v1/private-emergencies",
                        "The pairs of users in a private emergency.",
                        PrivateEmergenciesResource.PrivateEmergencyJson.class,
                        request -> new PrivateEmergenciesResource(features).list(request.search())),
                action(
                        "DELETE /api/v1/private-emergencies/{user}/{other}",
                        "Cancels the private emergency of two users, named in either order.",
                        request -> actions(request)
                                .cancelPrivateEmergency(
                                        request.user(), new UserId(ApiRequest.uri("other", request.text("other"))))));
    }

    private List<ApiRoute> policies() {
        PoliciesResource policies = new PoliciesResource(features);
        return List.of(
                list(
                        "GET /api/v1/policies",
                        "The policy bundles and their configurations.",
                        PoliciesResource.PolicyJson.class,
                        request -> policies.list(request.search())),
                list(
                        "GET /api/v1/policies/points",
                        "The policy points and their facts.",
                        PoliciesResource.PointJson.class,
                        request -> policies.points(request.search())),
                one(
                                "POST /api/v1/policies/explain",
                                "Asks the policies a question that is not acted on.",
                                DecisionRecord.class,
                                request -> policies.explain(request.body(PoliciesResource.QuestionJson.class)))
                        .withBody(PoliciesResource.QuestionJson.class),
                one(
                                "POST /api/v1/policies/rollback",
                                "Puts back a policy's previous jar.",
                                PoliciesResource.PolicyJson.class,
                                request -> actions(request).rollback(request.body(OperatorActions.RollbackJson.class)))
                        .withBody(OperatorActions.RollbackJson.class),
                list(
                                "GET /api/v1/decisions",
                                "The decisions still in memory, the newest first.",
                                DecisionRecord.class,
                                request -> policies.decisions(request.search(), request.optional("outcome")))
                        .option("outcome", "string", "Only those with this outcome, such as deny."));
    }

    private List<ApiRoute> messages() {
        TraceResource traceResource = new TraceResource(trace, features::site, new CallsResource(features)::find);
        return List.of(
                list(
                        "GET /api/v1/messages",
                        "The latest SIP messages, the newest first.",
                        TraceResource.MessageJson.class,
                        request -> traceResource.ofAll(request.search())),
                list(
                        "GET /api/v1/users/{user}/messages",
                        "A user's SIP messages, the newest first.",
                        TraceResource.MessageJson.class,
                        request -> traceResource.ofUser(request.user(), request.search())),
                list(
                        "GET /api/v1/calls/{call}/messages",
                        "A call's SIP messages, the newest first.",
                        TraceResource.MessageJson.class,
                        request -> traceResource.ofCall(request.text("call"), request.search())),
                one(
                        "GET /api/v1/messages/{message}",
                        "A message's headers and bodies, without secrets.",
                        MessageRedactor.MessageTextJson.class,
                        request -> traceResource.text(request.text("message"))));
    }

    private OperatorActions actions(ApiRequest request) {
        return new OperatorActions(features, request.from());
    }

    private static ApiResponse healthResponse(HealthCheck.HealthJson health) {
        return ApiResponse.json(health.status().serving() ? 200 : 503, health);
    }
}
