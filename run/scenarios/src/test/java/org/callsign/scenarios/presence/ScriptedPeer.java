package org.callsign.scenarios.presence;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSipAgent;
import org.callsign.scenarios.SentRequest;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** The scripted peer b.org, as a serving server and as an owner. Its documents are written out, not built by ours. */
final class ScriptedPeer {
    final ScriptedSipAgent agent;
    private final Map<String, Dialog> dialogs = new HashMap<>();

    ScriptedPeer(Scenario s) {
        agent = s.peer;
    }

    static String affiliations(String group, String user, String pId, String... clients) {
        return """
                <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="%s">
                  <tuple id="%s"><status>%s</status></tuple>%s
                </presence>""".formatted(
                        group,
                        user,
                        Stream.of(clients)
                                .map("<m:affiliation client='%s'/>"::formatted)
                                .collect(joining()),
                        pId == null ? "" : "<m:p-id>" + pId + "</m:p-id>");
    }

    static String alias(String alias, String tupleId, String pId, String status) {
        return """
                <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:f="urn:3gpp:ns:mcpttPresInfoFA:1.0" entity="%s">
                  <tuple id="%s"><status>%s</status></tuple>%s
                </presence>""".formatted(alias, tupleId, status, pId == null ? "" : "<f:p-id-fa>" + pId + "</f:p-id-fa>");
    }

    static String holder(String user) {
        return "<f:functionalAlias user='" + user + "'/>";
    }

    /** A presence request to a.org's controlling function. */
    SipRequest toOwner(String method, String target, String user) {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.REQUEST_URI, Uri.of(target))
                .withOptional(
                        McpttInfo.CALLING_USER_ID, Optional.ofNullable(user).map(UserId::of));
        return agent.request(method, Uri.of("sip:controlling@a.org"))
                .with("Event", "presence")
                .with("Expires", ScriptedClient.MAX)
                .with(Body.of(info));
    }

    SipRequest publish(String target, String user, String pidf) {
        return ObservedState.withXml(toOwner("PUBLISH", target, user), Presence.MEDIA_TYPE, pidf);
    }

    SipRequest subscribe(Presence.Kind kind, String target, String user, String selected) {
        SipRequest request = toOwner("SUBSCRIBE", target, user);
        return request.with(request.body().with(SimpleFilter.ofTuple(kind, selected)));
    }

    /** Accepts a.org's next SUBSCRIBE. */
    ReceivedRequest accept() {
        ReceivedRequest subscribe = agent.next("SUBSCRIBE");
        subscribe.respond(SipResponse.OK.with(
                "Expires", subscribe.request.headers().text("Expires").orElseThrow()));
        return subscribe;
    }

    SentRequest notify(ReceivedRequest subscribe, String pidf) {
        return notify(subscribe, "active;expires=" + ScriptedClient.MAX, pidf);
    }

    SentRequest notify(ReceivedRequest subscribe, String state, String pidf) {
        Dialog dialog = dialogs.compute(
                subscribe.request.callId(), (id, known) -> (known == null ? subscribe.dialog() : known).next());
        SipRequest notify = dialog.request("NOTIFY")
                .with("Contact", agent.contact())
                .with("Event", "presence")
                .with("Subscription-State", state);
        return agent.send(pidf == null ? notify : ObservedState.withXml(notify, Presence.MEDIA_TYPE, pidf));
    }
}
