package org.callsign.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.codec.Presence;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.SimpleFilter;
import org.callsign.sip.Expires;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.site.Endpoint;

/** An MCPTT client that a test scripts: the requests of TS 24.379 clauses 7, 9 and 9A, ready to send or to spoil. */
public final class ScriptedClient extends ScriptedSipAgent {
    public static final String MAX = Long.toString(Expires.MAX);

    public final SimulatedServer server;
    public final UserId user;
    public ClientId client;

    ScriptedClient(
            Simulation world, Endpoint address, SimulatedServer server, UserId user, ClientId client, boolean trusted) {
        super(world, address, server.address, user.uri(), trusted);
        this.server = server;
        this.user = user;
        this.client = client;
    }

    /** A request to its participating function. */
    public SipRequest request(String method) {
        return request(method, server.site().participating());
    }

    /** An info that names a target and this client. */
    public McpttInfo info(String target) {
        return McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, Uri.of(target)).with(McpttInfo.CLIENT_ID, client);
    }

    public SipRequest register(long seconds) {
        return request("REGISTER", Uri.of("sip:" + server.site().domain())).with("Expires", Long.toString(seconds));
    }

    public SipRequest settings(PocSettings.AnswerMode mode) {
        PocSettings settings = PocSettings.of(PocSettings.Entity.of(client.value(), mode));
        return event("PUBLISH", "poc-settings").with(Body.of(info(user.toString()), settings));
    }

    public void logOn(PocSettings.AnswerMode mode) {
        assertThat(send(register(Expires.MAX)).outcome()).isEqualTo("200");
        assertThat(send(settings(mode)).outcome()).isEqualTo("200");
    }

    public void logOff() {
        assertThat(send(register(0)).outcome()).isEqualTo("200");
    }

    /** A PUBLISH or SUBSCRIBE for as long as can be. */
    public SipRequest event(String method, String event) {
        return request(method).with("Event", event).with("Expires", MAX);
    }

    public SipRequest affiliations(String... groups) {
        return affiliationsOf(this, groups);
    }

    /** The PUBLISH that gives some client, this one or another, these groups. */
    public SipRequest affiliationsOf(ScriptedClient target, String... groups) {
        List<Presence.Affiliation> listed =
                Stream.of(groups).map(GroupId::of).map(Presence.Affiliation::of).toList();
        Presence presence = Presence.ofAffiliations(
                target.identity, List.of(Presence.Tuple.ofAffiliations(target.client.value(), listed)));
        return event("PUBLISH", "presence").with(Body.of(info(target.user.toString()), presence.withPId(token())));
    }

    public SentRequest affiliate(String... groups) {
        return send(affiliations(groups));
    }

    public SipRequest aliases(boolean takeOver, String... aliases) {
        List<Presence.FunctionalAlias> listed = Stream.of(aliases)
                .map(AliasId::of)
                .map(Presence.FunctionalAlias::of)
                .toList();
        Presence presence = Presence.ofAliases(
                identity,
                List.of(Presence.Tuple.ofAliases(client.value(), listed).withTakeOver(takeOver)));
        return event("PUBLISH", "presence").with(Body.of(info(user.toString()), presence.withPId(token())));
    }

    public SentRequest activate(String... aliases) {
        return send(aliases(false, aliases));
    }

    public SentRequest takeOver(String... aliases) {
        return send(aliases(true, aliases));
    }

    public SipRequest affiliationStatus(String target) {
        return event("SUBSCRIBE", "presence").with(Body.of(info(target)));
    }

    public ScriptedSubscription watchAffiliations() {
        return watch(affiliationStatus(user.toString()));
    }

    public SipRequest aliasStatus(String target) {
        McpttInfo info = info(target).with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_STATUS_DETERMINATION);
        return event("SUBSCRIBE", "presence").with(Body.of(info));
    }

    public ScriptedSubscription watchAliases() {
        return watch(aliasStatus(user.toString()));
    }

    public SipRequest dynamicData(String group, SimpleFilter.Item... items) {
        return event("SUBSCRIBE", "presence").with(Body.of(info(group), SimpleFilter.ofItems(Set.of(items))));
    }

    /** The MESSAGE that binds an alias to groups, or unbinds it. */
    public SipRequest binding(boolean bind, String alias, String... groups) {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.CLIENT_ID, client)
                .with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_GROUP_BINDING)
                .with(McpttInfo.BINDING_IND, bind)
                .with(bind ? McpttInfo.BINDING_FA_URI : McpttInfo.UNBINDING_FA_URI, AliasId.of(alias));
        ResourceLists list = new ResourceLists(Stream.of(groups).map(Uri::of).toList());
        return request("MESSAGE").plus(McpttHeaders.ACCEPT_CONTACT).with(Body.of(info, list));
    }
}
