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
import org.callsign.sip.Mcptt;
import org.callsign.sip.Request;
import org.callsign.site.Endpoint;

/** An MCPTT client that a test scripts: the requests of TS 24.379 clauses 7, 9 and 9A, ready to send or to spoil. */
public final class Phone extends Agent {
    public static final String MAX = Long.toString(Expires.MAX);

    public final Server server;
    public final UserId user;
    public ClientId client;

    Phone(World world, Endpoint address, Server server, UserId user, ClientId client, boolean trusted) {
        super(world, address, server.address, user.uri(), trusted);
        this.server = server;
        this.user = user;
        this.client = client;
    }

    /** A request to its participating function. */
    public Request request(String method) {
        return request(method, server.site().participating());
    }

    /** An info that names a target and this client. */
    public McpttInfo info(String target) {
        return McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, Uri.of(target)).with(McpttInfo.CLIENT_ID, client);
    }

    public Request register(long seconds) {
        return request("REGISTER", Uri.of("sip:" + server.site().domain())).with("Expires", Long.toString(seconds));
    }

    public Request settings(PocSettings.AnswerMode mode) {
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
    public Request event(String method, String event) {
        return request(method).with("Event", event).with("Expires", MAX);
    }

    public Request affiliations(String... groups) {
        return affiliationsOf(this, groups);
    }

    /** The PUBLISH that gives some client, this one or another, these groups. */
    public Request affiliationsOf(Phone target, String... groups) {
        List<Presence.Affiliation> listed =
                Stream.of(groups).map(GroupId::of).map(Presence.Affiliation::of).toList();
        Presence presence = Presence.ofAffiliations(
                target.identity, List.of(Presence.Tuple.ofAffiliations(target.client.value(), listed)));
        return event("PUBLISH", "presence").with(Body.of(info(target.user.toString()), presence.withPId(token())));
    }

    public Exchange affiliate(String... groups) {
        return send(affiliations(groups));
    }

    public Request aliases(boolean takeOver, String... aliases) {
        List<Presence.FunctionalAlias> listed = Stream.of(aliases)
                .map(AliasId::of)
                .map(Presence.FunctionalAlias::of)
                .toList();
        Presence presence = Presence.ofAliases(
                identity,
                List.of(Presence.Tuple.ofAliases(client.value(), listed).withTakeOver(takeOver)));
        return event("PUBLISH", "presence").with(Body.of(info(user.toString()), presence.withPId(token())));
    }

    public Exchange activate(String... aliases) {
        return send(aliases(false, aliases));
    }

    public Exchange takeOver(String... aliases) {
        return send(aliases(true, aliases));
    }

    public Request affiliationStatus(String target) {
        return event("SUBSCRIBE", "presence").with(Body.of(info(target)));
    }

    public Watch watchAffiliations() {
        return watch(affiliationStatus(user.toString()));
    }

    public Request aliasStatus(String target) {
        McpttInfo info = info(target).with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_STATUS_DETERMINATION);
        return event("SUBSCRIBE", "presence").with(Body.of(info));
    }

    public Watch watchAliases() {
        return watch(aliasStatus(user.toString()));
    }

    public Request dynamicData(String group, SimpleFilter.Item... items) {
        return event("SUBSCRIBE", "presence").with(Body.of(info(group), SimpleFilter.ofItems(Set.of(items))));
    }

    /** The MESSAGE that binds an alias to groups, or unbinds it. */
    public Request binding(boolean bind, String alias, String... groups) {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.CLIENT_ID, client)
                .with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_GROUP_BINDING)
                .with(McpttInfo.BINDING_IND, bind)
                .with(bind ? McpttInfo.BINDING_FA_URI : McpttInfo.UNBINDING_FA_URI, AliasId.of(alias));
        ResourceLists list = new ResourceLists(Stream.of(groups).map(Uri::of).toList());
        return request("MESSAGE").plus(Mcptt.ACCEPT_CONTACT).with(Body.of(info, list));
    }
}
